// The market balance sheet and the capital requirements at a year-end, on doubles or on lanes.
#pragma once

#include "engine/results.hpp"
#include "solvency/own_funds.hpp"
#include "solvency/requirement.hpp"

namespace backbook::company {

template <class Number>
struct Position {
  Number best_estimate = 0.0, discretionary_benefits = 0.0, risk_margin = 0.0;
  Number provisions = 0.0, debt = 0.0;
  Number own_funds = 0.0;  ///< With the debt, and before the limits on tiers.
  Number eligible = 0.0, eligible_for_mcr = 0.0;
  solvency::Losses<Number> losses = solvency::no_losses<Number>();  ///< Net.
  struct {
    Number up = 0.0, down = 0.0, mass = 0.0;
  } lapse_charges;  ///< Before reinsurance.
  solvency::Requirement<Number> capital;
  Number mcr = 0.0;
  Number certainty_equivalent = 0.0, own_funds_loss = 0.0, one_year_rate = 0.0;  ///< In a nested run.

  [[nodiscard]] Number liabilities() const { return provisions + debt; }
  [[nodiscard]] Number solvency_ratio() const { return ratio(eligible, capital.scr, Number(not_applicable)); }

  /// The provisions and both requirements must stand.
  [[gnu::always_inline]] void count_own_funds(const solvency::Rules& rules, const Number& assets,
                                              const std::optional<solvency::ByTier<Number>>& debt_by_tier) {
    own_funds = eligible = eligible_for_mcr = assets - provisions;
    if (!debt_by_tier) return;
    const auto& [first, second, third] = *debt_by_tier;
    debt = first + second + third;
    const solvency::Tiers<Number> available{own_funds - debt, first, second, third};
    eligible = solvency::eligible_for_scr(rules.tiers, available, capital.scr).total();
    eligible_for_mcr = solvency::eligible_for_mcr(rules.tiers, available, mcr).total();
  }

  /// Dividends leave own funds exactly at a multiple of the SCR, so a very small shortfall is rounding.
  [[nodiscard]] auto is_below(double ratio_to_scr) const {
    constexpr double slack = 1e-6;
    return eligible < ratio_to_scr * (1 - slack) * capital.scr;
  }
};

}  // namespace backbook::company
