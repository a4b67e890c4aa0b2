// How a metric of the company is declared. The declaring function hands each to its argument:
//
//   add({{"loan", Unit::amount, "The deficit once all assets are sold."}, 0}, [](auto& company) { ... });
//
// Plain code reads the first part and ignores the second, which only kernels can call.
#pragma once

#include "engine/results.hpp"

namespace backbook::company {

/// What brings a metric into the results. A rule's metrics need that rule to be on, besides.
enum class Shown {
  always,  ///< These come first.
  with_rule,
  mortality,
  expenses,
  life_risks,
  operational,
  minimum_capital,
  nested,
  annuities,
  annuity_option,
  unit_linked,
  disability,
  revision,
  commissions,
  dated_payments,

  overheads,
  investment_expenses,
  swaps,
  defaults,
  currencies,
  gains_in_profit,
  tax,
  tax_or_debt,
  eligible_for_mcr,
  concentration,
  currency_risk,
  default_risk,
  volatility_adjustment,
  transitional,
  reported,
  segment_accounts,
  further,  ///< These come last.
  further_tax_or_debt,
  further_or_nested,
};

/// Risk-neutral paths have no market balance sheet and no new business.
enum class Exists { any_run, projection };
enum class Defined { always, sometimes };

struct DeclaredMetric {
  Metric metric;
  int first_year = 0;
  Shown shown = Shown::with_rule;
  Exists exists = Exists::any_run;
  Defined defined = Defined::always;
  bool is_on = true;  ///< False if its rule is off.
};

}  // namespace backbook::company
