// The variables of a node that the regression reads. For kernels only.
#pragma once

#include "company/company.hpp"
#include "company/nested/node.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// Next year's, if the pool first falls by `shock`: the payoff book - market where market is below the
/// threshold, on a lognormal index.
inline Lane expected_write_down(const Pool& pool, const Lane& shock, double volatility,
                                const Lane& one_year_rate) {
  constexpr double tiny = 1e-100;
  const double sigma = std::max(volatility, 1e-6);
  const Lane forward =
      pool.market * (1.0 - shock) * (1.0 + one_year_rate - pool.assets->income_yields[pool.settings->index]);
  const Lane moneyness = log(max(pool.assets->impairment.threshold * pool.book, tiny) / max(forward, tiny));
  const Lane d = clamp(moneyness / sigma + sigma / 2, -30.0, 30.0);
  return pool.book * normal_cdf(d) - forward * normal_cdf(d - sigma);
}

/// Term cover may have no reserve at all, so a mixed book counts its premiums too.
inline Lane volume_of(const Company& company) {
  const Book::Totals& book = company.book.totals;
  return company.plan->has_only_savings || company.book.cohorts.empty() ? book.cash_values
                                                                        : book.reserves() + book.premiums;
}

/// The logarithm of what the funds have made of the money paid into them, which sets how far their guarantees
/// are in the money.
inline Lane growth_of_units(const Company& company) {
  constexpr double tiny = 1e-100;
  Lane paid_in = 0.0;
  for (const Cohort& cohort : company.book.cohorts) {
    if (cohort.earns != Earns::fund) continue;
    const Growth<Lane> none{1.0, static_cast<double>(std::min(company.year, cohort.last_premium_year) -
                                                     cohort.group->entry_year)};
    cohort.schedule.in(company.year,
                       [&](const auto& at_end) { paid_in += cohort.in_force * at_end.reserves.at(none); });
  }
  return log(max(ratio(company.book.totals.units, paid_in, 1.0), tiny));
}

/// Amounts are over the volume.
inline NodeState<Lane> state_of_node(const Company& company, const MarketYear& market,
                                     const Lane& volatility_adjustment) {
  const Settings& settings = company.plan->settings;
  const Book::Totals& book = company.book.totals;
  const Lane per_unit = ratio(1.0, volume_of(company), 0.0);
  Lane coupons = 0.0, spread_income = 0.0, gains_on_pools = 0.0;
  for (const BondClass& of_class : company.portfolio.bonds) {
    for (const Lot& lot : of_class.lots()) coupons += lot.face * of_class.yearly_income(lot);
    spread_income += of_class.market * of_class.class_spread(market);
  }
  NodeState<Lane> state;
  state.fill(0.0);
  for (const Pool& pool : company.portfolio.pools) {
    const double volatility =
        settings.nested->volatility_scale * settings.market.indices[pool.settings->index].volatility;
    std::size_t place = first_of_pools + 4 * static_cast<std::size_t>(pool.settings->kind);
    for (const Lane& amount :
         {pool.market - pool.book, pool.cost - pool.book,
          expected_write_down(pool, 0.0, volatility, market.spot[1]),
          expected_write_down(pool, company.fall_of(pool.settings->index), volatility, market.spot[1])})
      state[place++] += amount * per_unit;
    gains_on_pools += pool.market - pool.book;
  }
  const Lane growth = growth_of_units(company);
  const std::array<Lane, first_of_pools> others{
      company.rate_10y, company.book_equity() * per_unit,
      (company.assets_market - company.assets_book) * per_unit, coupons * per_unit,
      book.guaranteed_interest * per_unit, gains_on_pools * per_unit, spread_income * per_unit,
      book.premiums * per_unit,
      // Of the funds and swaps.
      book.units * per_unit, growth, power(growth, 2), power(growth, 3),
      company.portfolio.swaps_market * per_unit,
      // Of the rules.
      company.reserves.at_book() * per_unit, company.gains_to_share * per_unit,
      ratio(book.interest, book.stayed_cash_values, 0.0), ratio(book.lapsed, company.last.policies, 0.0),
      volatility_adjustment, company.symmetric_adjustment};
  std::copy(others.begin(), others.end(), state.begin());
  return state;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
