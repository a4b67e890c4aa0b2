// What a schedule is worth in the certainty-equivalent scenario, with or without a shock. For kernels only.
#pragma once

#include <unordered_map>

#include "company/policies/annuity_pools.hpp"
#include "company/valuation/book_change.hpp"
#include "company/valuation/risk_neutral.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// A lane whose paths are alike, as a double; or else as it is.
template <class Number>
Number narrow(const Lane& value) {
  if constexpr (std::is_same_v<Number, double>) {
    return value[0];
  } else {
    return value;
  }
}
template <class Number>
Growth<Number> narrow(const Growth<Lane>& growth) {
  return {narrow<Number>(growth.of_value), narrow<Number>(growth.of_premiums),
          narrow<Number>(growth.of_latest)};
}

/// Each segment's participation rate, by the years from the valuation.
using Participation = std::vector<std::vector<Lane>>;

/// A company in its certainty-equivalent scenario, with room to run it in.
struct CertainScenario {
  const Company& company;
  const FittedPath& path;
  const Participation& participation;
  std::optional<Company>& runner;
  AnnuityPools& pools;
};

/// How each group fares in each year. `Number` is a double if the paths are alike, and else a lane.
template <class Number>
class PointValues {
 public:
  /// Runs the policies with the change, which puts the shock on all of them. Participation is held at its
  /// unstressed rates, so that a policy's loss is its own, and the assets play no part.
  void follow(const CertainScenario& certain, const BookChange& change) {
    open(certain.company, change.shock());
    certain.runner = certain.company;
    Company& company = *certain.runner;
    Book& book = company.book;
    change.apply(company);
    book.pool_annuities(certain.pools, company.year, *company.last_year);
    const std::vector<LapseDraws> mean_draws(certain.participation.size() + 1);
    RiskNeutralWorld world(certain.path, mean_draws, {});
    for (const std::vector<Lane>& rates : certain.participation) {
      open_year(company, world);
      decide_surrenders(company, world.now, world.draw());
      world.move();
      watch_market(company, world.now);
      for (std::size_t s = 0; s < book.segments.size(); ++s) book.segments[s].participation = rates[s];
      credit_policies(company);
      record_year(company, world.now.market->deflator);
      pay_claims(company, world.now);
      company.sum_liabilities();
    }
    for (const Group& group : company.plan->groups) {
      if (group.is_bought) find_prices(groups_[group.id]);
    }
  }

  /// With the annuities that its maturities buy. The schedule starts at the valuation.
  [[nodiscard, gnu::flatten]] Number of(const Schedule<double>& schedule) const {
    const OfGroup& group = groups_[schedule.group];
    if (group.is_bought) return group.annuitants * of_annuities(schedule).at(group.opening, 1);
    Growth<Number> opening = group.opening;
    Number value = group.leaving_at_once * schedule.years[0].reserves.at(opening);
    for (std::size_t u = 0; u + 1 < schedule.years.size(); ++u) {
      const ScheduleYear<double>& due = schedule.years[u + 1];
      const GroupYear& own = group.years[u];
      const YearOfGrowth<Number> growth(opening, own.credited, own.takes_premiums, years_[u].terms.timing);
      value += years_[u].deflator * due.cash_flow(years_[u].terms, own.course, growth).net();
      opening = growth.closing;
      for (const Schedule<double>& bought : due.bought) {
        const Number buying = due.buying(own.course);
        if (bought.shares.empty()) value += buying * of_annuities(bought).at(opening, 1);
        for (const AnnuityShare& share : bought.shares)
          value += buying * of_shared(*share.of).at(share.weighted(opening), share.policies);
      }
    }
    return value;
  }

 private:
  struct Year {
    YearTerms<Number> terms;
    Number deflator;
  };
  struct GroupYear {
    Course<Number> course;
    Number credited;
    bool takes_premiums;
  };
  /// Bought annuities are many and long, but their cash flow is linear in a few amounts. These are the values
  /// of 1 of each in one year, with the growth since the group's first.
  struct AnnuityPrices {
    Number opening_growth, early, late, costs;
    Timed<Number> expenses;
  };
  struct AnnuityValue {
    Linear<Number> amounts;
    Number expenses = 0.0;

    [[nodiscard]] Number at(const Growth<Number>& growth, double policies) const {
      return amounts.at(growth) + policies * expenses;
    }
  };
  struct OfGroup {
    bool is_bought = false;
    Number leaving_at_once = 0.0;  ///< What they are paid per unit of the schedule's opening reserves.
    /// The courses of bought annuities are those of a share of 1, so their share in force stands here.
    Number annuitants = 1.0;
    Growth<Number> opening;
    std::size_t goes_by = 0;  ///< The group whose years it has: its pool's, or its own.
    int first_year = 0;
    std::vector<GroupYear> years;
    std::vector<AnnuityPrices> prices;
  };

  void open(const Company& valued, const PolicyShock& shock) {
    const Plan& plan = *valued.plan;
    first_year_ = valued.year;
    years_.clear();
    shared_.clear();
    groups_.resize(plan.groups.size());
    for (const Group& group : plan.groups) {
      groups_[group.id].years.clear();
      groups_[group.id].is_bought = group.is_bought;
      groups_[group.id].goes_by = group.pool.value_or(group.id);
    }
    for (const Cohort& cohort : valued.book.cohorts) {
      OfGroup& group = groups_[cohort.group->id];
      group.opening = narrow<Number>(cohort.growth);
      group.annuitants = narrow<Number>(cohort.group->is_bought ? cohort.in_force : Lane(1.0));
      group.leaving_at_once =
          narrow<Number>((shock.leaves_at_once ? plan.segments[cohort.segment].mass_lapse : 0) *
                         cohort.in_force * valued.book.payout(cohort));
    }
  }

  void record_year(const Company& company, const Lane& deflator) {
    const Book& book = company.book;
    const YearTerms<Number> terms{book.terms.timing, narrow<Number>(book.terms.short_rate),
                                  book.terms.prices};
    years_.push_back({terms, narrow<Number>(deflator)});
    for (const Cohort& cohort : book.cohorts) {
      OfGroup& group = groups_[cohort.group->id];
      if (group.years.empty()) {
        group.first_year = company.year - 1;
        group.years.reserve(cohort.remaining);
      }
      group.years.push_back({{terms, narrow<Number>(cohort.group->is_bought ? Lane(1.0) : cohort.in_force),
                              narrow<Number>(cohort.lapsing), narrow<Number>(book.payout(cohort)),
                              narrow<Number>(book.share_annuitised(cohort, company.rate_10y))},
                             narrow<Number>(cohort.credited),
                             company.year <= cohort.last_premium_year});
    }
  }

  void find_prices(OfGroup& group) const {
    group.prices.clear();
    Growth<Number> opening{1.0, 0.0, 0.0};
    ScheduleYear<double> unit{.pays_survivors = true, .has_shares_of_costs = true};
    for (const GroupYear& own : group.years) {
      const Year& year = years_[group.first_year - first_year_ + group.prices.size()];
      const YearOfGrowth<Number> growth(opening, own.credited, false, year.terms.timing);
      const auto price_of = [&](double& amount) {
        amount = 1;
        const Number paid = unit.cash_flow(year.terms, own.course, growth).net();
        amount = 0;
        return year.deflator * paid;
      };
      group.prices.push_back({opening.of_value,
                              price_of(unit.early.amounts.a),
                              price_of(unit.late.amounts.a),
                              price_of(unit.costs_of_reserves.a),
                              {price_of(unit.expenses.at_start), price_of(unit.expenses.monthly),
                               price_of(unit.expenses.at_end)}});
      opening = growth.closing;
    }
  }

  [[nodiscard]] AnnuityValue of_annuities(const Schedule<double>& schedule) const {
    const OfGroup& group = groups_[groups_[schedule.group].goes_by];
    const AnnuityPrices* prices = group.prices.data() + (schedule.first_year - group.first_year);
    AnnuityValue value;
    for (std::size_t u = 0; u + 1 < schedule.years.size(); ++u) {
      const ScheduleYear<double>& due = schedule.years[u + 1];
      value.amounts.add(prices[u].early, due.early.amounts);
      value.amounts.add(prices[u].late, due.late.amounts);
      if (due.has_shares_of_costs) value.amounts.add(prices[u].costs, due.costs_of_reserves);
      value.expenses += prices[u].expenses.weighted(
          Timed<Number>{due.expenses.at_start, due.expenses.monthly, due.expenses.at_end});
    }
    value.amounts = value.amounts.times(1.0 / prices[0].opening_growth);
    return value;
  }

  const AnnuityValue& of_shared(const Schedule<double>& annuities) const {
    const auto [place, is_new] = shared_.try_emplace(&annuities);
    if (is_new) place->second = of_annuities(annuities);
    return place->second;
  }

  /// Only classes have shares, and one thread values them.
  mutable std::unordered_map<const Schedule<double>*, AnnuityValue> shared_;
  int first_year_ = 0;
  std::vector<Year> years_;
  std::vector<OfGroup> groups_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
