// The market balance sheet and the capital requirements at a year-end, on doubles or on lanes.
#pragma once

#include "solvency/requirement.hpp"

namespace backbook::company {

template <class Number>
struct Position {
  Number best_estimate = 0.0, discretionary_benefits = 0.0, risk_margin = 0.0, liabilities = 0.0,
         own_funds = 0.0;
  solvency::Losses<Number> losses = solvency::no_losses<Number>();  ///< Net.
  struct {
    Number up = 0.0, down = 0.0, mass = 0.0;
  } lapse_charges;  ///< Before reinsurance.
  solvency::Requirement<Number> capital;
  Number mcr = 0.0;
  Number certainty_equivalent = 0.0, own_funds_loss = 0.0, one_year_rate = 0.0;  ///< In a nested run.

  /// Dividends leave own funds exactly at a multiple of the SCR, so a very small shortfall is rounding.
  [[nodiscard]] auto is_below(double solvency_ratio) const {
    constexpr double slack = 1e-6;
    return own_funds < solvency_ratio * (1 - slack) * capital.scr;
  }
};

}  // namespace backbook::company
