// Overheads, investment expenses and the level of prices, as they stand in one year. For kernels only.
#pragma once

#include "company/plan.hpp"
#include "numerics/lane_math.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

struct RunningCosts {
  double overheads = 0, investment_share = 0;
  double price_level = 1;  ///< Over the one that schedules assume.
  double surprise = 0;     ///< The inflation that they do not assume, once it has begun.
  double shock_inflation = 0;
  /// Set in a valuation, which foresees no surprise, and in which overheads run off.
  std::optional<Lane> policies_at_valuation;

  /// What `price_level` grows by in a year.
  [[nodiscard]] double yearly_surprise(const Settings& settings) const {
    return 1 + surprise / (1 + settings.policies.expense_inflation);
  }

  void open_year(const Settings& settings, int year) {
    if (!policies_at_valuation && year >= settings.expenses.shift_from_year)
      surprise = settings.expenses.inflation_shift;
    price_level *= yearly_surprise(settings);
    overheads *= (1 + settings.policies.expense_inflation + shock_inflation) * yearly_surprise(settings);
  }

  /// As it acts on the schedules' expenses, which the surprise then multiplies.
  [[nodiscard]] LifeStress on_schedules(const Settings& settings, LifeStress stress) const {
    stress.extra_inflation /= yearly_surprise(settings);
    return stress;
  }

  void apply(const LifeStress& stress) {
    overheads *= stress.expense_factor;
    investment_share *= stress.expense_factor;
    shock_inflation = stress.extra_inflation;
  }

  /// `policies` are those that bear the year's expenses. A book of given cash flows alone has none, and bears
  /// the overheads in full.
  [[nodiscard]] Lane overheads_due(const Lane& policies) const {
    return policies_at_valuation ? overheads * ratio(policies, *policies_at_valuation, 1.0) : Lane(overheads);
  }
};

}  // namespace backbook::company::inline BACKBOOK_ISA
