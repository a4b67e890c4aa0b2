#include "company/valuation/losers.hpp"

#include <deque>

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// What a shock does to the cohorts of a book. It owns the schedules that they then follow.
template <class Number>
struct BookChange {
  struct OfCohort {
    std::size_t cohort;
    AnySchedule hit;
    std::optional<AnySchedule>
        spared;  ///< Those that a lapse shock passes over go on as a cohort of their own.
  };

  PolicyShock shock;
  std::vector<OfCohort> cohorts;
  std::deque<Schedule<Number>> schedules;

  /// Returns what those who leave at once are paid.
  Lane apply(Company& company) const {
    Book& book = company.book;
    book.lapse_shock = shock.lapse;
    for (const OfCohort& change : cohorts) {
      if (change.spared) {
        book.cohorts.push_back(book.cohorts[change.cohort]);
        book.cohorts.back().schedule = *change.spared;
      }
      book.cohorts[change.cohort].schedule = change.hit;
      book.cohorts[change.cohort].shocked = true;
    }
    book.close(company.year);
    const Lane paid = book.leave_at_once(shock.leaving_at_once);
    book.close(company.year);
    company.sum_liabilities();
    return paid;
  }
};

/// `Number` is a double if the paths are alike, and else a lane.
template <class Number>
class LosersOn final : public Losers {
 public:
  LosersOn(const Company& company, const FittedPath& certain, const Participation& participation)
      : company_(company),
        plan_(*company.plan),
        certain_(certain),
        participation_(participation),
        values_(plan_.points.size()) {
    const AllWeights weights = weights_under({});
    PointProjector projector(plan_, company.year);
    for (const Cohort& cohort : company.book.cohorts) {
      const Number in_force = narrow(cohort.in_force);
      const Growth<Number> growth = narrow(cohort.growth);
      for_each_point(cohort, [&](std::size_t id) {
        const Schedule<double>& schedule = projector.project(id);
        const ScheduleYear<double>& today = schedule[company.year];
        values_[id] = value_of(schedule, weights[cohort.group->id]);
        at_risk_ += solvency::capital_at_risk<Number>(
            in_force * max(today.cash_values.at(growth), today.policies * plan_.points[id].sum_assured),
            values_[id]);
      });
    }
  }

  [[nodiscard]] Lane capital_at_risk() const override { return at_risk_; }

  [[nodiscard]] std::optional<Shock> shock_on_them(solvency::ModuleId risk,
                                                   const PolicyShock& shock) const override {
    const AllWeights weights = weights_under(shock);
    const auto change = std::make_shared<BookChange<Number>>(BookChange<Number>{shock});
    PointProjector unstressed(plan_, company_.year), stressed(plan_, company_.year, shock.life);
    const bool splits = shock.lapse != nullptr || shock.leaving_at_once > 0;
    Number hits = 0.0;
    std::vector<Number> loses;
    for (std::size_t c = 0; c < company_.book.cohorts.size(); ++c) {
      const Cohort& cohort = company_.book.cohorts[c];
      Number some = 0.0, every = 1.0;
      loses.clear();
      for_each_point(cohort, [&](std::size_t id) {
        const Number rise = value_of(stressed.project(id), weights[cohort.group->id]) - values_[id];
        loses.push_back(select(rise > 1e-11 * abs(values_[id]), Number(1.0), Number(0.0)));
        some = max(some, loses.back());
        every = min(every, loses.back());
      });
      hits = max(hits, some);
      if (!any(some > 0.0)) continue;
      if (shock.life == LifeStress{} && !any(every < 1.0)) {
        change->cohorts.push_back({c, cohort.schedule});
        continue;
      }
      Schedule<Number>& hit = change->schedules.emplace_back(company_.year, company_.year + cohort.remaining);
      Schedule<Number>& spared = splits ? change->schedules.emplace_back(hit) : hit;
      auto share = loses.begin();
      for_each_point(cohort, [&](std::size_t id) {
        if (any(*share > 0.0)) hit.add(*share, stressed.project(id));
        if (any(*share < 1.0)) spared.add(1.0 - *share, unstressed.project(id));
        ++share;
      });
      change->cohorts.push_back({c, &hit, splits ? std::optional<AnySchedule>(&spared) : std::nullopt});
    }
    if (change->cohorts.empty()) return std::nullopt;
    const auto apply = [change](Company& company, const YearEnd&) {
      const Lane paid = change->apply(company);
      if (change->shock.leaving_at_once > 0) company.pay_at_once(paid);
    };
    return Shock{.risk = risk, .apply = apply, .hits = hits};
  }

 private:
  /// What a unit of a group's schedule is worth in one year: of the cash values as it opens, and of the
  /// payments as it ends.
  struct YearWeights {
    Number of_surrenders = 0.0, of_payments = 0.0;
    Growth<Number> opening, closing;
  };
  using AllWeights =
      std::vector<std::vector<YearWeights>>;  ///< By group, and by the years from the valuation less 1.

  static Number narrow(const Lane& value) {
    if constexpr (std::is_same_v<Number, double>) {
      return value[0];
    } else {
      return value;
    }
  }
  static Growth<Number> narrow(const Growth<Lane>& growth) {
    return {narrow(growth.of_value), narrow(growth.of_premiums)};
  }

  template <class Visit>
  void for_each_point(const Cohort& cohort, const Visit& visit) const {
    for (const std::size_t id : cohort.group->points) {
      if (cohort.group->entry_year + plan_.points[id].remaining > company_.year) visit(id);
    }
  }

  static Number value_of(const Schedule<double>& schedule, const std::vector<YearWeights>& weights) {
    Number value = 0.0;
    for (std::size_t u = 1; u < schedule.years.size(); ++u) {
      const YearWeights& w = weights[u - 1];
      value += w.of_surrenders * schedule.years[u - 1].cash_values.at(w.opening) +
               w.of_payments * schedule.years[u].net_payments(w.closing);
    }
    return value;
  }

  [[nodiscard]] BookChange<double> on_all_points(const PolicyShock& shock) const {
    BookChange<double> change{shock};
    PointProjector projector(plan_, company_.year, shock.life);
    for (std::size_t c = 0; c < company_.book.cohorts.size(); ++c) {
      const Cohort& cohort = company_.book.cohorts[c];
      change.cohorts.push_back({c, cohort.schedule});
      if (shock.life == LifeStress{}) continue;
      Schedule<double>& schedule =
          change.schedules.emplace_back(company_.year, company_.year + cohort.remaining);
      for_each_point(cohort, [&](std::size_t id) { schedule.add(1, projector.project(id)); });
      change.cohorts.back().hit = &schedule;
    }
    return change;
  }

  /// Runs the policies with the shock on all of them.
  [[nodiscard]] AllWeights weights_under(const PolicyShock& shock) const {
    AllWeights weights(plan_.groups.size());
    for (const Cohort& cohort : company_.book.cohorts) {
      weights[cohort.group->id].resize(cohort.remaining);
      weights[cohort.group->id][0].of_surrenders =
          narrow(shock.leaving_at_once * cohort.in_force * company_.book.payout(cohort));
    }
    Company company = company_;
    Book& book = company.book;
    const BookChange<double> change = on_all_points(shock);
    change.apply(company);
    const std::vector<LapseDraws> means(participation_.size() + 1);
    RiskNeutralWorld world(certain_, means, {});
    for (std::size_t u = 0; u < participation_.size(); ++u) {
      const Lane deflator = certain_.market[u + 1].deflator, with_interest = world.surrender_interest();
      open_year(company);
      decide_surrenders(company, world.now, world.draw());
      for (const Cohort& cohort : book.cohorts) {
        YearWeights& w = weights[cohort.group->id][u];
        w.of_surrenders += narrow(deflator * with_interest * book.payout(cohort) *
                                  book.lapse_rate(cohort, company.year) * cohort.in_force);
        w.opening = narrow(cohort.growth);
      }
      book.surrender(company.year, with_interest, company.ledger);
      world.move();
      watch_market(company, world.now);
      for (std::size_t s = 0; s < book.segments.size(); ++s)
        book.segments[s].participation = participation_[u][s];
      credit_policies(company);
      for (const Cohort& cohort : book.cohorts) {
        weights[cohort.group->id][u].of_payments = narrow(deflator * cohort.in_force);
        weights[cohort.group->id][u].closing = narrow(cohort.growth);
      }
      pay_claims(company, world.now);
      company.sum_liabilities();
    }
    return weights;
  }

  const Company& company_;
  const Plan& plan_;
  const FittedPath& certain_;
  const Participation& participation_;
  std::vector<Number> values_;  ///< By point, unstressed.
  Number at_risk_ = 0.0;
};

}  // namespace

std::unique_ptr<Losers> Losers::of(const Company& company, const FittedPath& certain,
                                   const Participation& participation, bool alike) {
  if (alike) return std::make_unique<LosersOn<double>>(company, certain, participation);
  return std::make_unique<LosersOn<Lane>>(company, certain, participation);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
