// The expected cash flows of `backbook value`, by year. declared_metric.hpp says how they are declared.
#pragma once

#include "company/declared_metric.hpp"
#include "company/ledger.hpp"

namespace backbook::company {

// clang-format off
template <class Add>
void declare_flows(const Add& add) {
  using enum Unit;
  using enum Shown;
  add({{"premiums", amount, "Valuation, by year and not deflated: premiums received."}, 1, always},
      [](const auto& c) { return c.ledger[postings::premiums]; });
  add({{"surrenders", amount, "Valuation, by year: paid on surrender."}, 1, always},
      [](const auto& c) { return c.ledger[postings::surrenders]; });
  add({{"maturities", amount, "Valuation, by year: paid at maturity."}, 1, always},
      [](const auto& c) { return c.ledger[postings::maturities]; });
  add({{"death_benefits", amount, "Valuation, by year: paid on death."}, 1, always},
      [](const auto& c) { return c.ledger[postings::death_benefits]; });
  add({{"annuity_payments", amount, "Valuation, by year, with annuities: paid to annuitants."}, 1, annuities},
      [](const auto& c) { return c.ledger[postings::annuity_payments]; });
  add({{"expenses", amount, "Valuation, by year: the expenses of policies and investments."}, 1, always},
      [](const auto& c) { return c.ledger[postings::expenses] + c.ledger[postings::investment_expenses]; });
  add({{"overheads", amount, "Valuation, by year, with overheads: the overheads that the book still bears."}, 1, overheads},
      [](const auto& c) { return c.ledger[postings::overheads]; });
  add({{"interest_on_payments", amount, "Valuation, by year: the interest on the net payments from their dates up to the year-end."}, 1, dated_payments},
      [](const auto& c) { return c.ledger[postings::interest_on_payments]; });
  add({{"net_payments", amount, "Valuation, by year: benefits and expenses less premiums, as at the year-end."}, 1, always},
      [](const auto& c) { return c.ledger.net_payments; });
  add({{"shareholder_flow", amount, "Valuation, by year: paid to shareholders; negative where they make good a loss."}, 1, always},
      [](const auto& c) { return c.ledger[postings::dividends]; });
  add({{"lapse_rate", rate, "Valuation, by year: the share of policies surrendered."}, 1, always},
      [](const auto& c) { return c.lapse_rate(); });
  add({{"crediting_rate", rate, "Valuation, by year: the rate credited."}, 1, always},
      [](const auto& c) { return c.crediting_rate(); });
  add({{"fees", amount, "Valuation, by year, with unit-linked policies: the fees taken from their units."}, 1, unit_linked},
      [](const auto& c) { return c.book.totals.fees; });
  add({{"unit_funds", amount, "Valuation, by year, with unit-linked policies: their units."}, 0, unit_linked},
      [](const auto& c) { return c.book.totals.units; });
  add({{"swaps_market", amount, "Valuation, by year, with swaps: the market value of the swaps."}, 0, swaps},
      [](const auto& c) { return c.portfolio.swaps_market; });
}
// clang-format on

}  // namespace backbook::company
