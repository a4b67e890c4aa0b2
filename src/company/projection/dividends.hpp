// A company's dividend policy. For kernels only.
#pragma once

#include "company/projection/dividend_search.hpp"
#include "company/projection/valuer.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// The board goes by last year-end's figures, so no valuation waits for a dividend that waits for it.
class DividendFromSurplus final : public DividendPolicy {
 public:
  Lane dividend(Company& company, const RealWorld& /*world*/, const Lane& most) override {
    const DividendSettings& rule = company.plan->settings.dividends;
    const LastValuation& last = company.last_valuation;
    const Lane surplus = max(last.eligible - rule.target_ratio * last.scr, 0.0);
    const Lane wealth = company.portfolio.total(&ClassAccounts::market) + company.cash();
    return largest_dividend(
        min(most, surplus), 1e-12 * company.plan->opening.assets_market, [&](const Lane& dividend) {
          company.portfolio.plan_trades(max(wealth - dividend, 0.0));
          return rule.limit_to_book_equity ? company.book_equity_after(dividend) : Lane(0.0);
        });
  }
};

}  // namespace backbook::company::inline BACKBOOK_ISA
