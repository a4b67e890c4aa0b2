#include "participating/year/further_metrics.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {

FurtherMetrics::FurtherMetrics(const Plan& plan)
    : plan_(plan),
      returns_(plan.cohorts.size(), 0.0),
      earlier_returns_(returns_),
      duration_weights_(plan.longest_policy + 1, 0.0) {}

void FurtherMetrics::measure(Insurer& insurer, const MarketYear& market) {
  Accounts<Lane>& a = insurer.accounts;
  returns_.swap(earlier_returns_);
  if (insurer.year > 0) measure_lapses(insurer);
  if (insurer.year == plan_.settings.output.surrendered_since) {
    followed_policies_ = a.policies;
    followed_lapses_ = 0.0;
  }
  measure_book(insurer);
  measure_surrender_returns(insurer);

  const Portfolio& portfolio = insurer.portfolio;
  Lane duration_value = 0.0;
  for (const BondClass& of_class : portfolio.bonds) {
    for (const Lot& lot : of_class.lots()) {
      const auto [unit, duration] =
          portfolio.examine(of_class, lot, insurer.year, market, insurer.bond_curves());
      duration_value += lot.face * unit.value * duration;
    }
  }
  a.asset_duration = ratio(duration_value, portfolio.total_of_bonds(&ClassAccounts::market));
  a.unrealised_gains = ratio(a.assets_market - a.assets_book, a.assets_book);
  a.cash_outflow = a.surrenders + a.maturities + a.death_benefits;
  a.surrenders_to_premiums = ratio(a.surrenders, a.premiums);
  a.forecast_intercept = insurer.book.segments[0].trend_intercept;
  a.forecast_slope = insurer.book.segments[0].trend_slope;
  last_cash_values_ = a.cash_values;
  if (insurer.year == 0) return;

  const FireSales& sector = plan_.settings.fire_sales;
  const Accounts<double>& opening = plan_.opening;
  a.fire_sale_cost_to_equity = ratio(
      a.fire_sale_cost,
      sector.sector_equity.value_or(opening.own_funds * sector.sector_reserves / opening.liabilities_market));
  a.fire_sale_cost_at_once = insurer.fire_sale(a.liquidity_need * opening.assets_market).first;
}

void FurtherMetrics::measure_lapses(Insurer& insurer) {
  Accounts<Lane>& a = insurer.accounts;
  const std::vector<CohortAccounts<Lane>>& by_cohort = insurer.book.by_cohort;
  const int since = plan_.settings.output.surrendered_since;
  a.lapse_rate_by_amount = ratio(insurer.book.lapsed_cash_values, last_cash_values_);

  // Deviations are taken from the first cohort, so that equal rates have exactly no variance.
  Lane x = 0.0, y = 0.0, xx = 0.0, yy = 0.0, xy = 0.0;
  for (const std::size_t id : in_force_) {
    if (plan_.entry_year(id) <= since) followed_lapses_ += by_cohort[id].lapsed;
    const Lane dx = earlier_returns_[id] - earlier_returns_[in_force_[0]];
    const Lane dy = by_cohort[id].lapse_rate - by_cohort[in_force_[0]].lapse_rate;
    x += dx;
    y += dy;
    xx += dx * dx;
    yy += dy * dy;
    xy += dx * dy;
  }
  const auto n = static_cast<double>(in_force_.size());
  a.surrender_return_correlation = ratio(n * xy - x * y, sqrt(max((n * xx - x * x) * (n * yy - y * y), 0.0)));
  a.surrendered_since = insurer.year > since ? ratio(followed_lapses_, followed_policies_) : Lane(undefined);
}

void FurtherMetrics::measure_book(Insurer& insurer) {
  Accounts<Lane>& a = insurer.accounts;
  const Book& book = insurer.book;
  Lane surrender_value = 0.0, by_count = 0.0, term = 0.0, cohorts = 0.0, guarantees = 0.0, credited = 0.0;
  in_force_.clear();
  for (const Cohort& cohort : book.cohorts) {
    in_force_.push_back(cohort.id);
    surrender_value += cohort.count * cohort.value * book.payout(cohort);
    by_count += cohort.count * cohort.guarantee;
    term += cohort.count * static_cast<double>(cohort.remaining);
    const Lane present = select(cohort.count > 0.0, 1.0, 0.0);
    cohorts += present;
    guarantees += present * cohort.guarantee;
    credited += present * cohort.credited;
  }
  Lane liquid = insurer.portfolio.total_of_bonds(&ClassAccounts::market);
  for (const Pool& pool : insurer.portfolio.pools) {
    if (pool.settings->kind != PoolKind::property) liquid += pool.market;
  }
  a.surrender_value_to_liquid_assets = ratio(surrender_value, liquid);
  a.surrender_value_to_premiums = ratio(surrender_value, a.premiums);
  a.guarantee_per_policy = ratio(by_count, a.policies);
  a.remaining_term = ratio(term, a.policies);
  a.guarantee_per_cohort = ratio(guarantees, cohorts);
  a.crediting_per_cohort = ratio(credited, cohorts);

  const YieldCurve<Lane>& curve = insurer.curves().base;
  fill_duration_weights(curve, duration_weights_);
  const Basis timed{
      .price = curve.price.data(), .at_start = duration_weights_.data(), .at_end = duration_weights_.data()};
  a.liability_duration = ratio(book_value_on(book, timed, a.policies), a.best_estimate);
}

/// With L the market liability, l the lapse rate and e one point, the market return is
/// (L(l) - L(l + e) + (l + e) payout n v margin) / L(l), and the book return (l + e)(1 - payout).
void FurtherMetrics::measure_surrender_returns(Insurer& insurer) {
  constexpr double one_point = 0.01;
  Book& book = insurer.book;
  const Lane margin = ratio(insurer.accounts.risk_margin, insurer.accounts.best_estimate, 0.0);
  const AssumedLapses assumed(book, insurer.accounts.policies);
  const Lane* price = insurer.curves().base.price.data();
  for (const Cohort& cohort : book.cohorts) {
    const Lane raised = min(assumed(cohort) + one_point, 1.0), payout = book.payout(cohort);
    const Lane liability = (1.0 + margin) * policy_value(book, cohort, {price, assumed(cohort)});
    const Lane gain = liability - (1.0 + margin) * policy_value(book, cohort, {price, raised}) +
                      raised * payout * cohort.value * margin;
    CohortAccounts<Lane>& own = book.by_cohort[cohort.id];
    own.market_liability_per_unit = ratio(liability, cohort.value);
    own.market_surrender_return = ratio(gain, liability);
    own.book_surrender_return = raised * (1.0 - payout);
    returns_[cohort.id] = ratio(gain, liability, 0.0);
  }
}

}  // namespace backbook::participating::inline BACKBOOK_ISA
