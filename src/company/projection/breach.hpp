// What a company may not pay out while its capital requirements are not covered. For kernels only.
#pragma once

#include "company/company.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// The year-end has been valued as if all had been paid, which is the law's test. Where that shows a breach,
/// the dividend is cancelled, then debt is not repaid, and then coupons are withheld, until the SCR is
/// covered (Art. 71, 73 and 77). The money waits in cash, so the provisions and the charges stay as they were
/// valued.
inline void withhold_payments(Company& company, BalanceSheet<Lane> sheet, Position<Lane>& position) {
  const Settings& settings = company.plan->settings;
  const auto in_a_breach = [&](const auto& withhold) {
    company.last_valuation = LastValuation::of(position);
    if (!any(company.last_valuation.is_below(1) | company.last_valuation.is_below_mcr())) return;
    const Lane cash = company.ledger.cash, equity = company.book_equity();
    withhold();
    const Lane kept = company.ledger.cash - cash;
    company.loan -= kept;
    for (Lane* assets : {&company.assets_market, &company.assets_book, &sheet.assets_market}) *assets += kept;
    sheet.book_equity += company.book_equity() - equity;
    sheet.debt = company.debt_market;
    position.settle(settings.solvency, sheet);
  };
  if (settings.dividends.cancel_in_breach) {
    in_a_breach([&] {
      const Lane declared =
          company.ledger[postings::dividends] - settings.solvency.dividend_foreseen_for(company.year);
      company.ledger.post(postings::dividends, select(company.last_valuation.is_below(1), -declared, 0.0));
    });
  }
  if (!settings.solvency.has_debt) return;
  for (const Payments which : {Payments::repayments, Payments::coupons}) {
    in_a_breach([&] {
      company.apply_rules([&](const auto& rule, auto& own) { rule.withhold(own, company, which); });
    });
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA
