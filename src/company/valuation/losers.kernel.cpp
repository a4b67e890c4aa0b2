#include "company/valuation/losers.hpp"

#include <map>

#include "company/valuation/cohort_parts.hpp"
#include "company/valuation/point_values.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

using RiskAndShock = std::pair<solvency::ModuleId, PolicyShock>;

/// `Number` is a double if the paths are alike, and else a lane.
template <class Number>
class Losers {
 public:
  Losers(const Company& company, const FittedPath& certain, const Participation& participation,
         KeptSchedules* kept)
      : company_(company),
        plan_(*company.plan),
        certain_(certain),
        participation_(participation),
        kept_(kept),
        runner_(company) {
    follow({}, {}, unstressed_);
  }

  /// Shocks that are tried together share each point's projections. On lanes their values would fill the
  /// memory.
  ShocksOnLosers find(std::span<const RiskAndShock> shocks) && {
    const std::size_t together = std::is_same_v<Number, double> ? shocks.size() : 1;
    for (; !shocks.empty(); shocks = shocks.subspan(together)) try_together(shocks.first(together));
    return std::move(found_);
  }

 private:
  struct Trial {
    solvency::ModuleId risk;
    std::string_view name;
    std::shared_ptr<BookChange> change;
    RestartedBook* book;
    const PointValues<Number>* values;
    CohortParts parts;
    Mask hits;
    bool may_be_paid_up;
    // Of the cohort that is being tried.
    bool reaches_it = false, reschedules_it = false;
    Mask hits_it = everywhere(false);
  };

  RestartedBook& book_under(const LifeStress& stress, std::string_view risk) {
    return books_.try_emplace({stress, plan_.shock_read(risk)}, plan_, kept_, company_.year, stress, risk)
        .first->second;
  }

  [[nodiscard]] bool reschedules(const Cohort& cohort, const PolicyShock& shock,
                                 std::string_view risk) const {
    const Segment& segment = plan_.segments[cohort.segment];
    return segment.reads_shock(risk) || (segment.traits.has_policies && shock.life != LifeStress{} &&
                                         (!shock.life.paid_up || segment.traits.pays_surrenders));
  }

  /// Each cohort stays whole.
  void follow(const PolicyShock& shock, std::string_view risk, PointValues<Number>& values) {
    BookChange change(shock);
    for (std::size_t c = 0; c < company_.book.cohorts.size(); ++c) {
      const Cohort& cohort = company_.book.cohorts[c];
      // Amounts reach the rates of lapse and of crediting only through a rule.
      const bool matters = plan_.settings.rules.tie_policies_together() && reschedules(cohort, shock, risk);
      change.add(c, {matters ? schedule_in(book_under(shock.life, risk), cohort, change) : cohort.schedule,
                     cohort.remaining, everywhere(true), everywhere(true)});
    }
    values.follow(company_, certain_, participation_, change, runner_);
  }

  AnySchedule schedule_in(RestartedBook& book, const Cohort& cohort, BookChange& owner) const {
    if (!cohort.group->differs_by_path) return owner.own(book.of_group(*cohort.group));
    const auto sum = std::make_shared<Schedule<Number>>(company_.year, company_.year + cohort.remaining);
    for_each_point(company_, cohort,
                   [&](std::size_t point, std::optional<double> guarantee, const Lane& share) {
                     sum->add(narrow<Number>(share), book.of_point(point, guarantee));
                   });
    return owner.own<Number>(sum);
  }

  Trial trial_of(const RiskAndShock& asked, PointValues<Number>& room) {
    const auto& [risk, shock] = asked;
    const std::string_view name = solvency::module_tree().modules[risk].name;
    const bool has_own_values = shock.moves_lapses() || plan_.settings.rules.tie_policies_together(),
               may_be_paid_up = shock.leaves_at_once && plan_.settings.solvency.paid_up;
    if (has_own_values) follow(shock, name, room);
    if (may_be_paid_up) follow({.life = {.paid_up = true}}, {}, paid_up_);
    return {risk,
            name,
            std::make_shared<BookChange>(shock),
            &book_under(shock.life, name),
            has_own_values ? &room : &unstressed_,
            CohortParts(company_),
            everywhere(shock.life.raises_expenses() && plan_.settings.expenses.has_running_costs()),
            may_be_paid_up};
  }

  void try_together(std::span<const RiskAndShock> shocks) {
    stressed_.resize(shocks.size());
    std::vector<Trial> trials;
    trials.reserve(shocks.size());
    for (std::size_t i = 0; i < shocks.size(); ++i) trials.push_back(trial_of(shocks[i], stressed_[i]));
    RestartedBook& unstressed = book_under({}, {});
    std::size_t next_value = 0;
    for (std::size_t c = 0; c < company_.book.cohorts.size(); ++c) {
      const Cohort& cohort = company_.book.cohorts[c];
      for (Trial& trial : trials) {
        trial.reschedules_it = reschedules(cohort, trial.change->shock(), trial.name);
        trial.reaches_it = trial.reschedules_it || (cohort.lapses && trial.change->shock().moves_lapses());
        trial.hits_it = everywhere(false);
        trial.parts.clear();
      }
      for_each_point(company_, cohort,
                     [&](std::size_t point, std::optional<double> guarantee, const Lane& share) {
                       const CohortParts::Member member{point, guarantee, &unstressed};
                       if (next_value == values_.size()) value_unstressed(cohort, member, share);
                       for (Trial& trial : trials) {
                         if (trial.reaches_it)
                           try_point(trial, cohort, member, share > 0.0, values_[next_value]);
                       }
                       ++next_value;
                     });
      for (Trial& trial : trials) {
        trial.hits = trial.hits | trial.hits_it;
        if (any(trial.hits_it)) trial.parts.hand_to(*trial.change, c, unstressed);
      }
    }
    for (const Trial& trial : trials) {
      if (any(trial.hits)) found_.shocks.push_back(shock_of(trial));
    }
  }

  void value_unstressed(const Cohort& cohort, const CohortParts::Member& member, const Lane& share) {
    const Schedule<double>& schedule = member.schedule();
    const Number value = values_.emplace_back(unstressed_.of(schedule));
    const Cover& cover = member.book->cover();
    const Number on_death = narrow<Number>(cohort.in_force) * schedule.years[0].policies *
                            max(cover.amount.at(narrow<Number>(cohort.growth)), cover.least);
    if (any(on_death > 0.0))
      found_.capital_at_risk += share * solvency::capital_at_risk<Number>(on_death, value);
  }

  /// `holds` has the paths on which the cohort has the point.
  void try_point(Trial& trial, const Cohort& cohort, const CohortParts::Member& unstressed, Mask holds,
                 const Number& value) {
    const Segment& segment = plan_.segments[cohort.segment];
    const CohortParts::Member stressed = trial.reschedules_it ? unstressed.in(*trial.book) : unstressed;
    const Number rise = trial.values->of(stressed.schedule()) - value, noise = 1e-11 * abs(value);
    const Mask nowhere = everywhere(false);
    if (trial.may_be_paid_up && segment.traits.pays_surrenders &&
        plan_.points[unstressed.point].premium > 0 && cohort.last_premium_year > company_.year) {
      // Each policy takes the way out that costs most (Art. 142(6)).
      const CohortParts::Member paid_up = unstressed.in(book_under({.paid_up = true}, {}));
      const Number if_paid_up = segment.mass_lapse * (paid_up_.of(paid_up.schedule()) - value);
      const Mask stops = holds & (Lane(if_paid_up) > max(rise, 0.0) + noise);
      trial.parts.add(unstressed, stops, nowhere, BookChange::Share::still_paying);
      trial.parts.add(paid_up, stops, nowhere, BookChange::Share::paid_up);
      trial.hits_it = trial.hits_it | stops;
      holds = holds & !stops;
    }
    const Mask loses = holds & (Lane(rise) > noise),
               shocked = loses & everywhere(trial.change->shock().moves_lapses());
    trial.hits_it = trial.hits_it | loses;
    if (trial.reschedules_it) {
      trial.parts.add(stressed, loses, shocked);
      trial.parts.add(unstressed, holds & !loses, nowhere);
    } else {
      trial.parts.add(unstressed, holds, shocked);
    }
  }

  static Shock shock_of(const Trial& trial) {
    const auto apply = [change = trial.change](Company& company, const YearEnd&) {
      const Lane paid = change->apply(company);
      if (change->shock().leaves_at_once) company.pay_at_once(paid);
    };
    return {.risk = trial.risk, .apply = apply, .hits = select(trial.hits, 1.0, 0.0), .spares_bonds = true};
  }

  const Company& company_;
  const Plan& plan_;
  const FittedPath& certain_;
  const Participation& participation_;
  KeptSchedules* kept_;
  Company runner_;
  std::map<std::pair<LifeStress, std::string_view>, RestartedBook> books_;
  PointValues<Number> unstressed_, paid_up_;
  std::vector<PointValues<Number>> stressed_;
  std::vector<Number> values_;  ///< Unstressed, in the order in which the points are tried.
  ShocksOnLosers found_;
};

}  // namespace

ShocksOnLosers find_losers(const Company& company, const FittedPath& certain,
                           const Participation& participation, const NodeLane& nodes,
                           std::span<const RiskAndShock> shocks) {
  if (nodes.alike) return Losers<double>(company, certain, participation, nodes.kept).find(shocks);
  return Losers<Lane>(company, certain, participation, nodes.kept).find(shocks);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
