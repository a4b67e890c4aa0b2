// The same best estimate with all that a company's book may add: deaths, expenses, future premiums, a penalty
// by age and a market value adjustment. For kernels only.
#pragma once

#include "studies/insurer/shortcut_policy.hpp"

namespace backbook::company::studies::inline BACKBOOK_ISA {

/// What is assumed of deaths, expenses and premiums.
struct LifeBasis {
  LifeStress stress;
  std::vector<double> expense_level;  ///< By years ahead, against year 0's.
};

/// The company's running costs, as one policy bears them.
struct CostsPerPolicy {
  Lane overheads = 0.0;  ///< At year 0's prices.
  double share_of_cash_value = 0;
};

struct LifeAssumptions {
  std::array<LifeBasis, life_bases> bases;
  std::optional<CostsPerPolicy> costs;
};

/// What the policies of one cohort have in common in the years ahead, for the weights and the lapse rate l of
/// each of `Columns`. With p(j) the chance of living through j years, one of them is worth the sum over j of
///   p(j - 1) [(1 - l)^(j - 1) l payout(j) P(j - 1) cash_value(j - 1) + (1 - l)^j P(j) year_end(j)].
/// Only p, the cash value and what falls at the year-end are its own.
template <const auto& Columns>
class CohortOutlook {
 public:
  explicit CohortOutlook(const Plan& plan) : plan_(plan), years_(plan.longest_policy + 1) {}

  /// `longest` has the cohort's age and its longest term.
  template <std::size_t Rates>
  BACKBOOK_INLINE void update(const PolicyInForce& longest, const Weights* weights,
                              const std::array<Lane, Rates>& lapse) {
    const int term = longest.years_left(), age = longest.point.age + longest.elapsed;
    const std::vector<double>& after_penalty = plan_.segments[longest.point.segment].payout;
    const bool adjusted = plan_.settings.rules.get<MarketValueAdjustment>().has_value();
    Lane to_maturity = 1.0;
    for (int j = 1; adjusted && j <= term; ++j)
      to_maturity *= longest.forecast.growth_at(longest.guarantee, j);
    std::array<Lane, Rates> stayed;
    stayed.fill(1.0);
    for (int j = 1; j <= term; ++j) {
      Year& year = years_[j];
      year.growth = longest.forecast.growth_at(longest.guarantee, j);
      std::array<Lane, Rates> leaving;
      unrolled<Rates>([&](std::size_t i) {
        leaving[i] = stayed[i] * lapse[i];
        stayed[i] *= 1.0 - lapse[i];
      });
      const double by_penalty = at_age(after_penalty, age + j - 1);
      unrolled<Columns.size()>([&](std::size_t k) {
        const Weights& w = weights[Columns[k].weights];
        const Lane payout = adjusted ? MarketValueAdjustment::payout(by_penalty, to_maturity,
                                                                     w.prices[term] / w.prices[j - 1])
                                     : Lane(by_penalty);
        year.columns[k] = {leaving[Columns[k].lapse] * payout * w.at_start[j - 1],
                           stayed[Columns[k].lapse] * w.at_end[j]};
      });
      if (adjusted) to_maturity /= year.growth;
    }
  }

  /// Of one of the cohort's policies. Each case must have the weights and the lapse rate of a column.
  template <const auto& Cases>
  [[nodiscard]] BACKBOOK_INLINE auto values(const PolicyInForce& policy, const LifeAssumptions& life) const {
    constexpr std::size_t cases = Cases.size();
    constexpr std::array<std::size_t, cases> column = columns_of(Cases);
    const ModelPoint& point = policy.point;
    const int term = policy.years_left();
    const double premium = study_.future_premiums ? point.premium : 0,
                 saved = premium * (1 - plan_.segments[point.segment].charge);
    const auto deducted = [&](std::size_t basis) { return basis == without_premiums ? 0 : premium; };
    std::array<double, life_bases> alive;
    unrolled<life_bases>([&](std::size_t b) { alive[b] = 1; });
    std::array<Lane, cases> value;
    unrolled<cases>([&](std::size_t k) { value[k] = 0.0; });
    Lane opening = policy.cash_value, closing = opening;
    for (int j = 1; j <= term; ++j) {
      const Year& year = years_[j];
      closing = opening * year.growth;
      const Lane death_benefit = max(closing, point.sum_assured);
      const double death_rate = plan_.decrements.death_rate(point, policy.elapsed + j - 1);
      // The compiler drops the bases that no case reads.
      std::array<Due, life_bases> due;
      unrolled<life_bases>([&](std::size_t b) {
        const LifeBasis& basis = life.bases[b];
        const bool is_rise = b == rise_in_expenses;
        const double dying = alive[b] * basis.stress.death_rate(death_rate, j),
                     at_prices = alive[b] * basis.expense_level[j], expense = at_prices * point.expense;
        const Lane cash_value = alive[b] * opening;
        alive[b] -= dying;
        due[b] = is_rise ? Due{0.0, expense}
                         : Due{cash_value, dying * death_benefit + (expense - alive[b] * deducted(b))};
        if (life.costs) [[unlikely]] {
          const double factor = basis.stress.expense_factor - (is_rise ? 1 : 0);
          due[b].at_year_end +=
              at_prices * life.costs->overheads + factor * life.costs->share_of_cash_value * cash_value;
        }
      });
      unrolled<cases>([&](std::size_t k) {
        const Due &weight = year.columns[column[k]], &amount = due[Cases[k].life];
        value[k] += weight.on_surrender * amount.on_surrender + weight.at_year_end * amount.at_year_end;
      });
      opening = closing + saved;
    }
    // The last year-end brings the maturity benefit, and not the premium that the loop deducted.
    unrolled<cases>([&](std::size_t k) {
      const LifeOf b = Cases[k].life;
      if (b == rise_in_expenses) return;
      value[k] += years_[term].columns[column[k]].at_year_end * alive[b] * (closing + deducted(b));
    });
    return value;
  }

 private:
  /// A year's two amounts, or their weights.
  struct Due {
    Lane on_surrender, at_year_end;
  };
  struct Year {
    Lane growth;
    std::array<Due, Columns.size()> columns;
  };

  template <std::size_t Cases>
  static constexpr std::array<std::size_t, Cases> columns_of(const std::array<ValueCase, Cases>& cases) {
    std::array<std::size_t, Cases> column{};
    for (std::size_t k = 0; k < Cases; ++k) {
      while (Columns[column[k]].weights != cases[k].weights || Columns[column[k]].lapse != cases[k].lapse)
        ++column[k];
    }
    return column;
  }

  const Plan& plan_;
  const StudySettings& study_ = settings_of_study(plan_);
  std::vector<Year> years_;
};

}  // namespace backbook::company::studies::inline BACKBOOK_ISA
