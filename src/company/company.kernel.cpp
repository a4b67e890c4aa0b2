#include "company/company.hpp"

#include "company/input/history.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

Lane Reserves::at_book() const {
  Lane sum = 0.0;
  for (const Line& line : lines) sum += line.amount;
  return sum;
}

Lane Reserves::at_market() const {
  Lane sum = 0.0;
  for (const Line& line : lines) sum += line.at_market_too ? line.amount : Lane(0.0);
  return sum;
}

Company::Company(const Plan& of_company, const YearEnd& opening)
    : plan(&of_company),
      book(of_company),
      portfolio(of_company),
      costs{plan->settings.expenses.overheads, plan->settings.expenses.investment},
      symmetric_adjustment(plan->settings.solvency.symmetric_adjustment),
      rate_10y(opening.market->spot[10]),
      past_yields(plan->history.yield_10y.end() - plan->settings.yields_needed(),
                  plan->history.yield_10y.end()) {
  if (!plan->sells_policies()) close_to_new_business();
  book.close(0);
  apply_rules([this](const auto& rule, auto& own) { rule.open(own, *this); });
  const OpeningState state = plan->settings.opening_state.value_or(OpeningState{});
  loan = state.loan;
  gains_carried_forward = state.gains_carried_forward;
  if (plan->settings.market.index_shift.starts_at_once()) {
    std::vector<Lane> falls;
    for (const Lane& move : opening.market->returns) falls.push_back(-move);
    let_prices_fall(falls);
    apply_rules([&](const auto& rule, auto& own) { rule.take_instant_shock(own, *this, *opening.market); });
  }
  move_to(opening);
  if (state.premiums) book.totals.premiums = *state.premiums + book.totals.unit_linked_premiums;
  last.premiums = state.last_premiums ? Lane(*state.last_premiums) : book.totals.general_premiums();
  gains_to_share = state.gains_to_share;
}

void Company::close_to_new_business() {
  last_year = year;
  for (const Cohort& cohort : book.cohorts) last_year = std::max(*last_year, cohort.group->last_year);
}

void Company::move_to(const YearEnd& end) {
  rate_10y = end.market->spot[10];
  book.shift_benchmarks(*end.market, *end.curve);
  apply_rules([&](const auto& rule, auto& own) { rule.look_ahead(own, *this, *end.curve); });
  portfolio.reprice(year, end);
  sum_liabilities();
  sum_assets();
}

void Company::let_prices_fall(const std::vector<Lane>& falls) {
  for (Pool& pool : portfolio.pools) pool.market *= 1.0 - falls[pool.settings->index];
  book.revalue_units(fund_factors(*plan, falls));
  book.close(year);
}

void Company::pay_at_once(const Lane& amount) {
  const Lane assets = portfolio.total(&ClassAccounts::market);
  portfolio.sell_alike(clamp(1.0 - ratio(amount, assets, 0.0), 0.0, 1.0));
  loan += max(amount - assets, 0.0) + min(amount, 0.0);
  share_realised_gains();
  sum_assets();
}

void Company::share_realised_gains() {
  const Lane gains = portfolio.total(&ClassAccounts::realised_gains);
  ledger.post(postings::realised_gains, gains);
  gains_to_share += gains;
  if (plan->settings.assets.gains_in_profit) {
    gains_carried_forward += gains;
    provisions += gains;
  }
  apply_rules([this](const auto& rule, auto& own) { rule.after_trades(own, *this); });
}

void Company::sum_liabilities() {
  reserves.lines.clear();
  apply_rules([this](const auto& rule, auto& own) { rule.reserve(own, *this); });
  provisions = book.totals.reserves() + reserves.at_book() + gains_carried_forward;
}

void Company::sum_assets() {
  assets_market = portfolio.total(&ClassAccounts::market) - loan + units_and_swaps();
  assets_book = portfolio.total(&ClassAccounts::book) - loan + book.totals.units;
}

Lane Company::book_equity_after(const Lane& dividend) const {
  const Lane gains = plan->settings.assets.gains_in_profit ? Lane(0.0) : portfolio.planned_gains();
  return portfolio.total(&ClassAccounts::book) + cash() + gains - dividend -
         (provisions - book.totals.units) - debt;
}

Lane Company::mean_past_yield(int years) const {
  assert(static_cast<std::size_t>(years) <= past_yields.size());
  Lane sum = 0.0;
  for (auto yield = past_yields.end() - years; yield != past_yields.end(); ++yield) sum += *yield;
  return sum / static_cast<double>(years);
}

Lane Company::new_guarantee() const {
  const GuaranteeRule& rule = plan->settings.crediting.guarantee;
  const double anchor = years_ago(plan->history.guarantee, 0);
  const Lane steps =
      floor((rule.share_of_average * mean_past_yield(rule.window) - anchor) / rule.step + 1e-9);
  return max(anchor + rule.step * steps, rule.minimum);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
