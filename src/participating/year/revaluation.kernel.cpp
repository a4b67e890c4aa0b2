// The portfolio's opening and step 2: income, prices and impairments.
#include "participating/year/portfolio.hpp"
#include "solvency/standard_formula.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {
namespace {

/// The columns of a BondTable. A valuation needs only the first, and exempt bonds all but the last.
enum PriceColumn : std::size_t { base_price, price_if_up, price_if_down, duration_value };

template <std::size_t Columns>
BACKBOOK_INLINE BondExposure unit_exposure(const BondTable<Lane>& table, const Lane& coupon, int maturity,
                                           const solvency::SpreadBands* bands) {
  BondExposure unit{table.price(base_price, coupon, maturity)};
  if constexpr (Columns > price_if_down) {
    unit.value_if_up = table.price(price_if_up, coupon, maturity);
    unit.value_if_down = table.price(price_if_down, coupon, maturity);
  }
  if constexpr (Columns > duration_value) {
    unit.spread_charge = unit.value * solvency::spread_charge(
                                          *bands, table.price(duration_value, coupon, maturity) / unit.value);
  }
  return unit;
}

BondTable<Lane>::Prices price_columns(const Portfolio::Curves& curves, const PricingSpace& space) {
  return {curves.base.price.data(), curves.up.price.data(), curves.down.price.data(),
          space.duration_weights.data()};
}

Lane spread_of(const BondClass& of_class, const MarketYear& market) {
  return of_class.settings->spread ? market.spreads[*of_class.settings->spread] : Lane(0.0);
}

/// On risk-neutral paths the share s / (1 + s) of face defaults each year, so that a bond earns no more than
/// the risk-free rate. Returns the book value lost.
Lane take_defaults(BondClass& of_class, const Lane& spread) {
  Lane lost = 0.0;
  for (Lot& lot : of_class.lots) {
    const Lane surviving = lot.face / (1.0 + spread + lot.own_spread);
    lost += (lot.face - surviving) * lot.book;
    lot.face = surviving;
  }
  return lost;
}

/// Takes a year off each lot, and pays out those that mature.
void redeem(BondClass& of_class) {
  of_class.income = of_class.redemptions = of_class.write_ups = 0.0;
  std::vector<Lot>& lots = of_class.lots;
  for (std::size_t i = lots.size(); i-- > 0;) {
    if (--lots[i].maturity > 0) continue;
    const Lane to_par = lots[i].face * (1.0 - lots[i].book);
    of_class.income += lots[i].face * lots[i].coupon;
    of_class.redemptions += lots[i].face;
    of_class.write_ups += max(to_par, 0.0);
    of_class.impairments += max(-to_par, 0.0);
    lots[i] = lots.back();
    lots.pop_back();
  }
}

}  // namespace

void Portfolio::open(const MarketYear& market, const Curves& curves, const Stress& stress) {
  const AssetSettings& assets = plan_->settings.assets;
  const ClassAccounts empty{};
  bonds.resize(assets.bonds.size());
  for (std::size_t i = 0; i < bonds.size(); ++i) {
    static_cast<ClassAccounts&>(bonds[i]) = empty;
    bonds[i].settings = &assets.bonds[i];
    bonds[i].lots.clear();
  }
  for (std::size_t i = 0; i < plan_->holdings.lots.size(); ++i) {
    const OpeningLot& lot = plan_->holdings.lots[i];
    bonds[lot.bond_class].lots.push_back(
        {lot.face, lot.coupon, lot.book, 0.0, lot.was_below, lot.maturity, static_cast<int>(i), lot.cost,
         stress.own_spreads.empty() ? lot.own_spread : stress.own_spreads[i]});
  }
  revalue_bonds<false>(market, curves);

  pools.clear();
  for (std::size_t i = 0; i < assets.pools.size(); ++i) {
    const OpeningPool& opening = plan_->holdings.pools[i];
    Pool& pool =
        pools.emplace_back(Pool{empty, &assets.pools[i], opening.cost,
                                opening.market < assets.impairment.threshold * opening.book ? 1.0 : 0.0});
    pool.market = opening.market * (1 - stress.pool_fall[static_cast<std::size_t>(assets.pools[i].kind)]);
    pool.book = opening.book;
  }
}

void Portfolio::move_market(const MarketYear& market, const Curves& curves) {
  for (BondClass& of_class : bonds) {
    of_class.impairments =
        plan_->market.risk_neutral ? take_defaults(of_class, spread_of(of_class, market)) : Lane(0.0);
    redeem(of_class);
  }
  revalue_bonds<true>(market, curves);

  const AssetSettings& assets = plan_->settings.assets;
  for (Pool& pool : pools) {
    const Lane gain = pool.market * market.returns[pool.settings->index], before = pool.book;
    pool.income = assets.payout_share * max(gain, 0.0);
    pool.market += gain - pool.income;
    pool.book = impaired(assets.impairment, before, pool.market, pool.cost, pool.was_below);
    pool.impairments = max(before - pool.book, 0.0);
    pool.write_ups = max(pool.book - before, 0.0);
  }
}

template <bool YearPasses>
void Portfolio::revalue_bonds(const MarketYear& market, const Curves& curves) {
  const bool with_stresses = !plan_->market.risk_neutral;
  if (with_stresses) fill_duration_weights(curves.base, space_->duration_weights);
  const BondTable<Lane>::Prices prices = price_columns(curves, *space_);
  for (BondClass& of_class : bonds) {
    const Lane spread = spread_of(of_class, market);
    if (!with_stresses) {
      revalue<1, YearPasses>(of_class, spread, prices);
    } else if (of_class.settings->rating == solvency::Rating::exempt) {
      revalue<3, YearPasses>(of_class, spread, prices);
    } else {
      revalue<4, YearPasses>(of_class, spread, prices);
    }
    if (plan_->settings.assets.sales_order != SalesOrder::proportional) queue_for_sale(of_class);
  }
}

template <std::size_t Columns, bool YearPasses>
void Portfolio::revalue(BondClass& of_class, const Lane& spread, const BondTable<Lane>::Prices& prices) {
  const Impairment rule = plan_->settings.assets.impairment;
  const bool sells_in_order = plan_->settings.assets.sales_order != SalesOrder::proportional;
  const solvency::SpreadBands* bands = bands_of(of_class);
  const int new_term = of_class.settings->reinvestment_term;
  int longest = new_term;
  for (const Lot& lot : of_class.lots) longest = std::max(longest, lot.maturity);
  space_->of_class.fill<Columns>(prices, spread, longest);
  of_class.par_coupon = space_->of_class.par_coupon(new_term);
  of_class.new_bond = unit_exposure<Columns>(space_->of_class, of_class.par_coupon, new_term, bands);
  of_class.lot_exposures.clear();

  BondExposure held;
  Lane book = 0.0, income = of_class.income, impairments = of_class.impairments,
       write_ups = of_class.write_ups;
  for (Lot& lot : of_class.lots) {
    const BondTable<Lane>* table = &space_->of_class;
    if (lot.own_spread != 0) [[unlikely]] {
      space_->of_lot.fill<Columns>(prices, spread + lot.own_spread, lot.maturity);
      table = &space_->of_lot;
    }
    const BondExposure unit = unit_exposure<Columns>(*table, lot.coupon, lot.maturity, bands);
    const Lane face = lot.face;
    held.add(face, unit);
    if (sells_in_order) [[unlikely]] {
      of_class.lot_exposures.emplace_back().add(face, unit);
    }
    lot.price = unit.value;
    if constexpr (YearPasses) {
      const Lane before = lot.book;
      lot.book = impaired(rule, before, unit.value, Lane(lot.cost), lot.was_below);
      const Lane change = face * (lot.book - before);
      income += face * lot.coupon;
      impairments -= min(change, 0.0);
      write_ups += max(change, 0.0);
    }
    book += face * lot.book;
  }
  of_class.held = held;
  of_class.market = held.value;
  of_class.book = book;
  of_class.income = income;
  of_class.impairments = impairments;
  of_class.write_ups = write_ups;
}

const solvency::SpreadBands* Portfolio::bands_of(const BondClass& of_class) const {
  static constexpr solvency::SpreadBands exempt;
  const solvency::Rating rating = of_class.settings->rating;
  return rating == solvency::Rating::exempt
             ? &exempt
             : &plan_->settings.solvency.rules.spread[static_cast<std::size_t>(rating)];
}

std::pair<BondExposure, Lane> Portfolio::examine(const BondClass& of_class, const Lot& lot,
                                                 const MarketYear& market, const Curves& curves) const {
  fill_duration_weights(curves.base, space_->duration_weights);
  BondTable<Lane>& table = space_->of_lot;
  table.fill<4>(price_columns(curves, *space_), spread_of(of_class, market) + lot.own_spread, lot.maturity);
  const BondExposure unit = unit_exposure<4>(table, lot.coupon, lot.maturity, bands_of(of_class));
  return {unit, table.price(duration_value, lot.coupon, lot.maturity) / unit.value};
}

Lane Portfolio::total_of_bonds(Lane ClassAccounts::*figure) const {
  Lane sum = 0.0;
  for (const BondClass& of_class : bonds) sum += of_class.*figure;
  return sum;
}

Lane Portfolio::total(Lane ClassAccounts::*figure) const {
  Lane sum = total_of_bonds(figure);
  for (const Pool& pool : pools) sum += pool.*figure;
  return sum;
}

Exposure Portfolio::exposure() const {
  Exposure all;
  for (const BondClass& of_class : bonds) all.bonds.add(1.0, of_class.held);
  for (const Pool& pool : pools) all.pools[static_cast<std::size_t>(pool.settings->kind)] += pool.market;
  return all;
}

}  // namespace backbook::participating::inline BACKBOOK_ISA
