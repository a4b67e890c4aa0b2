// Overheads, investment expenses and the level of prices, as they stand in one year. For kernels only.
#pragma once

#include "company/plan.hpp"
#include "numerics/lane_math.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

struct Company;

struct RunningCosts {
  double overheads = 0, investment_share = 0;
  double price_level = 1;  ///< Over the one that schedules assume.
  double surprise = 0;     ///< The inflation that they do not assume, once it has begun.
  double shock_inflation = 0;
  /// Set in a valuation, which foresees no surprise, and in which overheads run off.
  std::optional<Lane> policies_at_valuation;
  /// In a valuation, the share of the overheads that has not run off: this year's, and the unstressed run's.
  Lane share_left = 1.0, unstressed_share_left = 1.0;
  double fixed_share = 0;        ///< Under a life shock, this much of them follows the unstressed run.
  Lane on_investments = 0.0;     ///< The year's, on all of them.
  std::vector<Lane> by_segment;  ///< The year's costs in the best estimate, if the book `splits_payments`.

  /// What `price_level` grows by in a year.
  [[nodiscard]] double yearly_surprise(const Settings& settings) const {
    return 1 + surprise / (1 + settings.policies.expense_inflation);
  }

  void open_year(const Settings& settings, int year) {
    if (!policies_at_valuation && year >= settings.expenses.shift_from_year)
      surprise = settings.expenses.inflation_shift;
    price_level *= yearly_surprise(settings);
    overheads *= inflation(settings);
  }

  /// `price_level` through the year that is under way.
  [[nodiscard]] Timed<double> prices(const Settings& settings) const {
    if (surprise == 0) return {price_level, price_level, price_level};
    const double opening = price_level / yearly_surprise(settings);
    return {opening, opening * std::pow(yearly_surprise(settings), mean_month_start), price_level};
  }
  /// What the overheads grow by in a year.
  [[nodiscard]] double inflation(const Settings& settings) const {
    return (1 + settings.policies.expense_inflation + shock_inflation) * yearly_surprise(settings);
  }

  /// As it acts on the schedules' expenses, which the surprise then multiplies.
  [[nodiscard]] LifeStress on_schedules(const Settings& settings, LifeStress stress) const {
    stress.extra_inflation /= yearly_surprise(settings);
    return stress;
  }

  /// Fixed costs do not leave with the policies (EIOPA's Q&A 1678 and 2560).
  void apply(const Settings& settings, const LifeStress& stress) {
    fixed_share = settings.expenses.fixed_share;
    overheads *= stress.expense_factor;
    investment_share *= stress.expense_factor;
    shock_inflation = stress.extra_inflation;
  }

  /// Step 2, once the surrenders are known. `invested` is the market value as the year opened.
  static void pay(Company& company, const Lane& invested);
};

}  // namespace backbook::company::inline BACKBOOK_ISA
