// The metrics of one model point or segment.
#pragma once

#include <vector>

#include "company/declared_metric.hpp"

namespace backbook::company {

/// The year of one model point, of one group or of a segment.
template <class Number>
struct CohortAccounts {
  Number policies = 0.0, cash_values = 0.0;
  Number opening_policies = 0.0, lapse_rate = 0.0, lapsed = 0.0, payout = 0.0, crediting_rate = 0.0,
         stayed_cash_values = 0.0;
  Number surrenders = 0.0, death_benefits = 0.0, expenses = 0.0, maturities = 0.0, premiums = 0.0;
  Number opening_cash_values = 0.0, annuity_payments = 0.0, annuitised = 0.0, fees = 0.0, commissions = 0.0;
  Number lapsed_cash_values = 0.0, interest_on_payments = 0.0;

  [[nodiscard]] Number net_payments() const {
    return surrenders + death_benefits + expenses + maturities + annuity_payments + annuitised +
           interest_on_payments - premiums;
  }
};

template <class Number>
struct CohortMetric {
  Number CohortAccounts<Number>::*field;
  Metric metric;
  int first_year;
  Shown shown = Shown::always;
  bool may_be_undefined = false;
  Exists exists = Exists::any_run;
};

// clang-format off
/// For cohorts.csv, by cohort, and segments.csv, by segment.
template <class Number>
std::vector<CohortMetric<Number>> cohort_metrics() {
  using C = CohortAccounts<Number>;
  using enum Unit;
  using enum Shown;
  return {
    {&C::policies, {"policies", count, "By cohort or segment: policies in force."}, 0},
    {&C::cash_values, {"cash_values", amount, "By cohort or segment: the cash values, or the book reserves of a product that has none."}, 0},
    {&C::lapse_rate, {"lapse_rate", rate, "By cohort or segment: the share surrendered."}, 1, always, true, Exists::projection},
    {&C::crediting_rate, {"crediting_rate", rate, "By cohort or segment: the rate credited."}, 1, always, true, Exists::projection},
    {&C::surrenders, {"surrenders", amount, "By cohort or segment: paid on surrender."}, 1},
    {&C::premiums, {"premiums", amount, "In a segment's accounts: premiums received."}, 1, segment_accounts},
    {&C::maturities, {"maturities", amount, "In a segment's accounts: paid at maturity, and the benefits of given cash flows."}, 1, segment_accounts},
    {&C::death_benefits, {"death_benefits", amount, "In a segment's accounts: paid on death."}, 1, mortality},
    {&C::annuity_payments, {"annuity_payments", amount, "In a segment's accounts: paid to annuitants."}, 1, annuities},
    {&C::annuitised, {"annuitised", amount, "In a segment's accounts: maturity benefits that bought annuities; negative in the segment that receives them."}, 1, annuity_option},
    {&C::expenses, {"expenses", amount, "In a segment's accounts: its policies' own expenses."}, 1, expenses},
    {&C::interest_on_payments, {"interest_on_payments", amount, "In a segment's accounts: the interest on its net payments up to the year-end."}, 1, dated_payments},
    {&C::fees, {"fees", amount, "In a segment's accounts: the fees taken from its units."}, 1, unit_linked},
    {&C::commissions, {"commissions", amount, "In a segment's accounts: paid on its sales."}, 1, commissions, false, Exists::projection},
  };
}
// clang-format on

}  // namespace backbook::company
