#include "company/valuation/risk_neutral.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

DrawnPath::DrawnPath(const Plan& plan, int years)
    : market(years + 1, {.spot = SpotRates<Lane>(plan.curve_length + 1, 0.0),
                         .returns = std::vector<Lane>(plan.settings.market.prices().size(), 0.0)}),
      draws(years + 1) {}

void DrawnPath::draw(MarketPaths& paths, LapseRandomness& lapses, int years) {
  for (int u = 1; u <= years; ++u) {
    market[u] = paths.advance();
    draws[u] = lapses.advance();
  }
}

Refit::Refit(const Plan& plan, const SpotRates<Lane>& curve, const SpotRates<double>& drawn_on, int years)
    : longest_(plan.curve_length), indices_(plan.settings.market.indices.size()) {
  const int longest = longest_;
  std::vector<Lane> log_ratio;
  for (int u = 0; u <= years + longest; ++u)
    log_ratio.push_back(log_price_of(curve, u) - (drawn_on.empty() ? 0 : log_price_of(drawn_on, u)));
  for (int u = 0; u <= years; ++u) {
    deflator_factor_.push_back(exp(log_ratio[u]));
    std::vector<Lane>& factors = yield_factor_.emplace_back(longest + 1, 1.0);
    for (int m = 1; m <= longest; ++m) factors[m] = exp((log_ratio[u] - log_ratio[u + m]) * (1.0 / m));
  }
}

void Refit::apply(const DrawnPath& drawn, const std::vector<Lane>& spreads, FittedPath& fitted) const {
  if (fitted.market.size() < deflator_factor_.size()) {
    fitted.market.resize(deflator_factor_.size(), drawn.market[0]);
    fitted.curve.resize(deflator_factor_.size(), YieldCurve<Lane>(longest_));
  }
  for (std::size_t u = 0; u < deflator_factor_.size(); ++u) {
    const MarketYear& from = drawn.market[u];
    MarketYear& to = fitted.market[u];
    for (int m = 1; m <= longest_; ++m)
      fitted.curve[u].set_spot(m, to.spot[m] = (1.0 + from.spot[m]) * yield_factor_[u][m] - 1.0);
    to.spreads = spreads;
    to.deflator = from.deflator * deflator_factor_[u];
    const Lane growth = u > 0 ? deflator_factor_[u - 1] / deflator_factor_[u] : Lane(1.0);
    for (std::size_t i = 0; i < from.returns.size(); ++i)
      to.returns[i] = i < indices_ ? (1.0 + from.returns[i]) * growth - 1.0 : from.returns[i];
  }
}

/// The equity that is left shrinks with the book, or the last few policies would be credited the income on
/// all of it. Swaps that outlast the book are closed out with it.
Lane RiskNeutralWorld::dividend(Company& company) {
  if (company.is_in_its_last_year() && !company.plan->swaps.empty())
    company.ledger.post(postings::investment_income, std::exchange(company.portfolio.swaps_market, 0.0));
  const Lane market = company.portfolio.total(&ClassAccounts::market),
             book_value = company.portfolio.total(&ClassAccounts::book);
  Lane equity = equity_.retained + company.reserved_equity;
  if (company.plan->settings.valuation.equity_runs_off)
    equity *= min(ratio(company.book.totals.cash_values, equity_.cash_values, 0.0), 1.0);
  // A sale releases book value at the portfolio's ratio of market to book value; a purchase adds it at par.
  const Lane to_buy = company.provisions - company.book.totals.units + equity - book_value;
  const Lane kept =
      company.is_in_its_last_year()
          ? Lane(0.0)
          : max(market + select(to_buy < 0.0, ratio(market, book_value, 1.0), 1.0) * to_buy, 0.0);
  company.portfolio.plan_trades(kept);
  return market + company.cash() - kept;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
