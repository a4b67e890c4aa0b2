#include "company/valuation/risk_neutral.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// The equity that is left shrinks with the book, or the last few policies would be credited the income on
/// all of it. Swaps that outlast the book are closed out with it.
Lane RiskNeutralWorld::dividend(Company& company) {
  if (company.is_in_its_last_year() && !company.plan->swaps.empty())
    company.ledger.post(postings::investment_income, std::exchange(company.portfolio.swaps_market, 0.0));
  const Lane market = company.portfolio.total(&ClassAccounts::market),
             book_value = company.portfolio.total(&ClassAccounts::book);
  const Lane equity = (equity_.retained + company.reserved_equity) *
                      min(ratio(company.book.totals.cash_values, equity_.cash_values, 0.0), 1.0);
  const Lane to_buy = company.provisions - company.book.totals.units + equity - book_value;
  // Where the gain on a sale goes to equity at once, the sale releases book value at the portfolio's ratio of
  // market to book value.
  const Lane price = company.plan->settings.assets.gains_in_profit
                         ? Lane(1.0)
                         : select(to_buy < 0.0, ratio(market, book_value, 1.0), 1.0);
  const Lane kept = company.is_in_its_last_year() ? Lane(0.0) : max(market + price * to_buy, 0.0);
  company.portfolio.plan_trades(kept);
  return market + company.cash() - kept;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
