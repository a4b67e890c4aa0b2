#include "company/assets/portfolio.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

Portfolio::Portfolio(const Plan& plan) : swaps_(&plan.swaps), corridor_(plan.settings.assets.corridor) {
  const AssetSettings& assets = plan.settings.assets;
  for (const BondClassSettings& settings : assets.bonds) {
    bonds.emplace_back(plan.settings, settings);
    has_accruals_ = has_accruals_ || assets.amortised_cost || settings.foreign;
  }
  for (std::size_t i = 0; i < plan.holdings.lots.size(); ++i)
    bonds[plan.holdings.lots[i].bond_class].add(plan.holdings.lots[i], static_cast<int>(i));
  for (std::size_t i = 0; i < assets.pools.size(); ++i)
    pools.emplace_back(assets, assets.pools[i], plan.holdings.pools[i]);
  sells_long_term_equities_last = std::ranges::any_of(pools, &Pool::is_long_term);
}

void Portfolio::reprice(int year, const YearEnd& end) {
  for (BondClass& of_class : bonds) of_class.reprice(year, end);
  swaps_market = value_of_swaps(year, *end.curve);
}

Lane Portfolio::value_of_swap_margins(int year, const YieldCurve<Lane>& curve) const {
  Lane value = 0.0;
  for (std::size_t later = year + 1; later < swap_margins_.size(); ++later)
    value += swap_margins_[later] * curve.price[later - year];
  return value;
}

void Portfolio::keep_values(int year, const YearEnd& from, const YearEnd& to) {
  for (BondClass& of_class : bonds) {
    for (Lot& lot : of_class.lots()) of_class.match_price(lot, of_class.price(lot, year, from), year, to);
  }
  swap_margins_.assign(swaps_->last_year() + 1, 0.0);
  for (int later = year + 1; later <= swaps_->last_year(); ++later) {
    swap_margins_[later] = (swaps_->value_of_exchange(year, later, *from.curve) -
                            swaps_->value_of_exchange(year, later, *to.curve)) /
                           to.curve->price[later - year];
  }
}

void Portfolio::pass_year(int year, const YearEnd& end, const Lane& short_rate, bool whole_spread_defaults,
                          Ledger<Lane>& ledger) {
  Lane income = 0.0, redemptions = 0.0, impairments = 0.0, write_ups = 0.0;
  const auto add = [&](const ClassAccounts& held) {
    income += held.income;
    impairments += held.impairments;
    write_ups += held.write_ups;
  };
  bond_events = {};
  for (BondClass& of_class : bonds) {
    if (&of_class != &bonds.back()) (&of_class + 1)->prefetch_year();
    of_class.pass_year(year, end, whole_spread_defaults, bond_events);
    add(of_class);
    redemptions += of_class.redemptions;
  }
  for (Pool& pool : pools) {
    pool.pass_year(end);
    add(pool);
  }
  if (!swaps_->empty()) {
    income += swaps_->net_payment(year, short_rate);
    if (static_cast<std::size_t>(year) < swap_margins_.size()) income += swap_margins_[year];
    const Lane before = std::exchange(swaps_market, value_of_swaps(year, *end.curve));
    margin_calls = max(before - swaps_market, 0.0);
  }
  ledger.post(postings::investment_income, income);
  if (has_accruals_) ledger.post(postings::accruals, bond_events.accruals);
  ledger.post(postings::redemptions, redemptions);
  ledger.post(postings::impairments, impairments);
  ledger.post(postings::write_ups, write_ups);
}

/// A class outside its corridor goes to the nearer edge. The cash that is then left over, or lacking, moves
/// the classes that are below, or above, their targets toward them, in proportion to their distance.
[[gnu::flatten]] void Portfolio::keep_within_corridor(const Lane& total) {
  const Lane width = corridor_ * total;
  const auto distance = [&width](const ClassAccounts& held) {
    return clamp(held.market - held.target, -width, width);
  };
  Lane above = 0.0, below = 0.0;
  for_each_class([&](const ClassAccounts& held) {
    above += max(distance(held), 0.0);
    below -= min(distance(held), 0.0);
  });
  const Lane stays_above = min(ratio(below, above, 1.0), 1.0),
             stays_below = min(ratio(above, below, 1.0), 1.0);
  for_each_class([&](ClassAccounts& held) {
    const Lane gap = distance(held);
    held.target += gap * select(gap > 0.0, stays_above, stays_below);
  });
}

/// The other classes make room for them in proportion, as far as they can.
void Portfolio::keep_long_term_equities(const Lane& total) {
  Lane planned = 0.0, wanted = 0.0;
  for (const Pool& pool : pools) {
    if (!pool.is_long_term) continue;
    planned += pool.target;
    wanted += max(pool.target, pool.market);
  }
  const Lane of_others = ratio(max(total - wanted, 0.0), total - planned, 0.0),
             of_these = min(ratio(total, wanted, 1.0), 1.0);
  for (BondClass& of_class : bonds) of_class.target *= of_others;
  for (Pool& pool : pools)
    pool.target = pool.is_long_term ? of_these * max(pool.target, pool.market) : of_others * pool.target;
}

[[gnu::flatten]] void Portfolio::plan_trades(const Lane& total) {
  for_each_class([&](ClassAccounts& held) { held.target = held.weight * total; });
  if (corridor_ > 0) keep_within_corridor(total);
  if (sells_long_term_equities_last) keep_long_term_equities(total);
}

Lane Portfolio::planned_gains() const {
  Lane gains = 0.0;
  for (const BondClass& of_class : bonds) gains += of_class.gain_on_trade();
  for (const Pool& pool : pools) gains += pool.gain_on_sale();
  return gains;
}

void Portfolio::trade(int year) {
  for (BondClass& of_class : bonds) of_class.trade(year);
  for (Pool& pool : pools) pool.trade();
}

void Portfolio::sell_alike(const Lane& share_kept) {
  for_each_class([&](ClassAccounts& held) { held.target = share_kept * held.market; });
  for (BondClass& of_class : bonds) of_class.sell_alike();
  for (Pool& pool : pools) pool.trade();
}

Lane Portfolio::market_value_of(PoolKind kind) const {
  Lane sum = 0.0;
  for (const Pool& pool : pools) sum += pool.settings->kind == kind ? pool.market : Lane(0.0);
  return sum;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
