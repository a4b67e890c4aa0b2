#include "company/valuation/losers.hpp"

#include "company/policies/by_path.hpp"
#include "company/valuation/cohort_parts.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// `Number` is a double if the paths are alike, and else a lane.
template <class Number>
class LosersOn final : public Losers {
 public:
  LosersOn(const Company& company, const FittedPath& certain, const Participation& participation,
           KeptSchedules* kept)
      : company_(company),
        plan_(*company.plan),
        certain_(certain),
        participation_(participation),
        kept_(kept),
        runner_(company) {
    find_weights_under({}, {}, unstressed_weights_);
    RestartedBook book(plan_, kept_, company.year);
    for (const Cohort& cohort : company.book.cohorts) {
      const Number in_force = narrow(cohort.in_force);
      const Growth<Number> growth = narrow(cohort.growth);
      std::vector<Number>& values = values_.emplace_back();
      for_each_point(cohort, [&](const Version& version) {
        const Schedule<double>& schedule = version.in(book);
        values.push_back(value_of(schedule, unstressed_weights_));
        const Number on_death =
            in_force * schedule.years[0].policies * max(book.cover().amount.at(growth), book.cover().least);
        if (any(on_death > 0.0))
          at_risk_ += version.share * solvency::capital_at_risk<Number>(on_death, values.back());
      });
    }
  }

  [[nodiscard]] Lane capital_at_risk() const override { return at_risk_; }

  [[nodiscard]] std::optional<Shock> shock_on_them(solvency::ModuleId risk,
                                                   const PolicyShock& shock) override {
    const std::string_view name = solvency::module_tree().modules[risk].name;
    const bool moves_lapses = shock.lapse != nullptr || shock.leaves_at_once;
    // Deaths and expenses reach the rates of lapse and of crediting only through a rule.
    const bool moves_weights = moves_lapses || plan_.settings.rules.tie_policies_together();
    if (moves_weights) find_weights_under(shock, name, stressed_weights_);
    const Weights& weights = moves_weights ? stressed_weights_ : unstressed_weights_;
    const auto change = std::make_shared<BookChange>(shock);
    RestartedBook unstressed(plan_, kept_, company_.year),
        stressed(plan_, kept_, company_.year, shock.life, name);
    std::optional<RestartedBook> paid_up;
    if (shock.leaves_at_once && plan_.settings.solvency.paid_up) {
      find_weights_under({.life = {.paid_up = true}}, {}, paid_up_weights_);
      paid_up.emplace(plan_, kept_, company_.year, LifeStress{.paid_up = true});
    }
    CohortParts parts(company_);
    Mask hits = everywhere(shock.life.raises_expenses() && plan_.settings.expenses.has_running_costs());
    for (std::size_t c = 0; c < company_.book.cohorts.size(); ++c) {
      const Cohort& cohort = company_.book.cohorts[c];
      const bool is_rescheduled = reschedules(cohort, shock, name);
      if (!is_rescheduled && !(moves_lapses && cohort.lapses)) continue;
      parts.clear();
      Mask some = everywhere(false);
      auto before = values_[c].begin();
      for_each_point(cohort, [&](const Version& version) {
        const Number value = *before++, rise = value_of(version.in(stressed), weights) - value,
                     noise = 1e-11 * abs(value);
        Mask holds = Lane(version.share) > 0.0;
        if (paid_up && can_stop_premiums(cohort, version.point)) {
          // Each policy takes the way out that costs most (Art. 142(6)).
          const Number if_paid_up = plan_.segments[cohort.segment].mass_lapse *
                                    (value_of(version.in(*paid_up), paid_up_weights_) - value);
          const Mask stops = holds & (Lane(if_paid_up) > max(rise, 0.0) + noise);
          parts.add(version.as_in(unstressed), stops, everywhere(false), BookChange::Share::still_paying);
          parts.add(version.as_in(*paid_up), stops, everywhere(false), BookChange::Share::paid_up);
          some = some | stops;
          holds = holds & !stops;
        }
        const Mask loses = holds & (Lane(rise) > noise), shocked = loses & everywhere(moves_lapses);
        some = some | loses;
        if (is_rescheduled) {
          parts.add(version.as_in(stressed), loses, shocked);
          parts.add(version.as_in(unstressed), holds & !loses, everywhere(false));
        } else {
          parts.add(version.as_in(unstressed), holds, shocked);
        }
      });
      hits = hits | some;
      if (any(some)) parts.hand_to(*change, c, unstressed);
    }
    if (!any(hits)) return std::nullopt;
    const auto apply = [change, leaves = shock.leaves_at_once](Company& company, const YearEnd&) {
      const Lane paid = change->apply(company);
      if (leaves) company.pay_at_once(paid);
    };
    return Shock{.risk = risk, .apply = apply, .hits = select(hits, 1.0, 0.0), .spares_bonds = true};
  }

 private:
  /// How a year goes for a group.
  struct YearWeights {
    YearTerms<Number> terms;
    Course<Number> course;
    YearOfGrowth<Number> growth;
    Number deflator = 0.0;
  };
  struct GroupWeights {
    Number leaving_at_once = 0.0;  ///< What they are paid per unit of the schedule's opening reserves.
    Growth<Number> opening;
    std::vector<YearWeights> years;  ///< By the years from the valuation less 1.
  };
  using Weights = std::vector<GroupWeights>;
  /// A model point, on the paths where it has this guarantee.
  struct Version {
    std::size_t point;
    std::optional<double> guarantee;
    Number share;

    const Schedule<double>& in(RestartedBook& book) const { return book.of_point(point, guarantee); }
    CohortParts::Member as_in(RestartedBook& book) const { return {point, guarantee, &book}; }
  };

  template <class To = Number, class From>
  static To narrow(const From& value) {
    if constexpr (!std::is_same_v<To, From>) {
      return value[0];
    } else {
      return value;
    }
  }
  static Growth<Number> narrow(const Growth<Lane>& growth) {
    return {narrow(growth.of_value), narrow(growth.of_premiums), narrow(growth.of_latest)};
  }

  template <class Visit>
  void for_each_point(const Cohort& cohort, const Visit& visit) const {
    for_each_guarantee(cohort, [&](std::optional<double> guarantee, const Lane& share) {
      const Number own = narrow(share);
      for (const std::size_t id : cohort.group->points) {
        if (plan_.points[id].last_year() > company_.year) visit(Version{id, guarantee, own});
      }
    });
  }

  [[nodiscard]] bool reschedules(const Cohort& cohort, const PolicyShock& shock,
                                 std::string_view risk) const {
    const Segment& segment = plan_.segments[cohort.segment];
    return segment.reads_shock(risk) || (segment.traits.has_policies && shock.life != LifeStress{});
  }

  [[nodiscard]] bool can_stop_premiums(const Cohort& cohort, std::size_t point) const {
    return plan_.segments[cohort.segment].traits.pays_surrenders && plan_.points[point].premium > 0 &&
           cohort.last_premium_year > company_.year;
  }

  /// With the annuities that its maturity buys.
  [[nodiscard]] Number value_of(const Schedule<double>& schedule, const Weights& weights) const {
    const GroupWeights& of_group = weights[schedule.group];
    Number value = of_group.leaving_at_once * schedule.years[0].reserves.at(of_group.opening);
    const YearWeights* w = &of_group.years[schedule.first_year - company_.year];
    for (std::size_t u = 1; u < schedule.years.size(); ++u, ++w) {
      const ScheduleYear<double>& year = schedule.years[u];
      value += w->deflator * year.cash_flow(w->terms, w->course, w->growth).net();
      if (!year.bought.empty()) value += value_of(year.bought[0], weights);
    }
    return value;
  }

  /// Each cohort stays whole.
  [[nodiscard]] BookChange on_all_points(const PolicyShock& shock, std::string_view risk) const {
    BookChange change(shock);
    RestartedBook stressed(plan_, kept_, company_.year, shock.life, risk);
    for (std::size_t c = 0; c < company_.book.cohorts.size(); ++c) {
      const Cohort& cohort = company_.book.cohorts[c];
      const AnySchedule schedule =
          reschedules(cohort, shock, risk) ? schedule_in(stressed, cohort, change) : cohort.schedule;
      change.add(c, {schedule, cohort.remaining, everywhere(true), everywhere(true)});
    }
    return change;
  }

  AnySchedule schedule_in(RestartedBook& book, const Cohort& cohort, BookChange& owner) const {
    if (!cohort.group->differs_by_path) return owner.own(book.of_group(*cohort.group));
    const auto sum = std::make_shared<Schedule<Number>>(company_.year, company_.year + cohort.remaining);
    for_each_point(cohort, [&](const Version& version) { sum->add(version.share, version.in(book)); });
    return owner.own<Number>(sum);
  }

  /// Runs the policies with the shock on all of them.
  void find_weights_under(const PolicyShock& shock, std::string_view risk, Weights& weights) {
    weights.resize(plan_.groups.size());
    for (const Cohort& cohort : company_.book.cohorts) {
      GroupWeights& of_group = weights[cohort.group->id];
      of_group.opening = narrow(cohort.growth);
      of_group.leaving_at_once =
          narrow((shock.leaves_at_once ? plan_.segments[cohort.segment].mass_lapse : 0) * cohort.in_force *
                 company_.book.payout(cohort));
    }
    Company& company = runner_ = company_;
    Book& book = company.book;
    const BookChange change = on_all_points(shock, risk);
    change.apply(company);
    RiskNeutralWorld world(certain_, mean_draws_, {});
    for (std::size_t u = 0; u < participation_.size(); ++u) {
      open_year(company, world);
      decide_surrenders(company, world.now, world.draw());
      world.move();
      watch_market(company, world.now);
      for (std::size_t s = 0; s < book.segments.size(); ++s)
        book.segments[s].participation = participation_[u][s];
      credit_policies(company);
      const YearTerms<Number> terms{book.terms.timing, narrow(book.terms.short_rate), book.terms.prices};
      for (const Cohort& cohort : book.cohorts) {
        std::vector<YearWeights>& years = weights[cohort.group->id].years;
        years.resize(std::max(years.size(), u + cohort.remaining));
        years[u] = {terms,
                    {terms, narrow(cohort.in_force), narrow(cohort.lapsing), narrow(book.payout(cohort)),
                     narrow(book.share_annuitised(cohort, company.rate_10y))},
                    {narrow(cohort.growth), narrow(cohort.credited), company.year <= cohort.last_premium_year,
                     terms.timing},
                    narrow(certain_.market[u + 1].deflator)};
      }
      pay_claims(company, world.now);
      company.sum_liabilities();
    }
  }

  const Company& company_;
  const Plan& plan_;
  const FittedPath& certain_;
  const Participation& participation_;
  KeptSchedules* kept_;
  Company runner_;
  std::vector<LapseDraws> mean_draws_ = std::vector<LapseDraws>(participation_.size() + 1);
  Weights unstressed_weights_, stressed_weights_, paid_up_weights_;
  std::vector<std::vector<Number>> values_;  ///< Unstressed, by cohort and in the order of `for_each_point`.
  Number at_risk_ = 0.0;
};

}  // namespace

std::unique_ptr<Losers> Losers::of(const Company& company, const FittedPath& certain,
                                   const Participation& participation, const NodeLane& nodes) {
  if (nodes.alike) return std::make_unique<LosersOn<double>>(company, certain, participation, nodes.kept);
  return std::make_unique<LosersOn<Lane>>(company, certain, participation, nodes.kept);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
