// The portfolio's opening and step 2: income, prices and impairments.
#include "participating/year/portfolio.hpp"
#include "solvency/standard_formula.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {
namespace {

/// The columns of a BondPricer. A valuation needs only the first, and exempt bonds all but the last.
enum PriceColumn : std::size_t { base_price, price_if_up, price_if_down, duration_value };

template <std::size_t Columns>
BACKBOOK_INLINE BondExposure unit_exposure(const BondPricer<Lane, Columns>& pricer, const Lane& coupon,
                                           const solvency::SpreadBands* bands) {
  BondExposure unit{pricer.price(base_price, coupon)};
  if constexpr (Columns > price_if_down) {
    unit.value_if_up = pricer.price(price_if_up, coupon);
    unit.value_if_down = pricer.price(price_if_down, coupon);
  }
  if constexpr (Columns > duration_value) {
    unit.spread_charge =
        unit.value * solvency::spread_charge(*bands, pricer.price(duration_value, coupon) / unit.value);
  }
  return unit;
}

template <std::size_t Columns>
BACKBOOK_INLINE BondPricer<Lane, Columns> own_pricer(const Lane* const* prices, const Lane& class_spread,
                                                     const Lot& lot, int year) {
  BondPricer<Lane, Columns> pricer(prices, class_spread + lot.own_spread);
  pricer.move_to(lot.maturity_year - year);
  return pricer;
}

BACKBOOK_INLINE Lane spread_of(const BondClass& of_class, const MarketYear& market) {
  return of_class.settings->spread ? market.spreads[*of_class.settings->spread] : Lane(0.0);
}

/// On risk-neutral paths the share s / (1 + s) of face defaults each year, so that a bond earns no more than
/// the risk-free rate. Returns the book value lost.
Lane take_defaults(BondClass& of_class, const Lane& spread) {
  Lane lost = 0.0;
  for (Lot& lot : of_class.lots()) {
    const Lane surviving = lot.face / (1.0 + spread + lot.own_spread);
    lost += (lot.face - surviving) * lot.book;
    lot.face = surviving;
  }
  return lost;
}

/// Opens the class's year with what its maturing lots pay.
BACKBOOK_INLINE void redeem(BondClass& of_class, int year, Lane impairments) {
  Lane income = 0.0, redemptions = 0.0, write_ups = 0.0;
  for (const Lot& lot : of_class.lots()) {
    if (lot.maturity_year > year) break;
    const Lane to_par = lot.face * (1.0 - lot.book);
    income += lot.face * lot.coupon;
    redemptions += lot.face;
    write_ups += max(to_par, 0.0);
    impairments += max(-to_par, 0.0);
    ++of_class.matured;
  }
  of_class.income = income;
  of_class.redemptions = redemptions;
  of_class.impairments = impairments;
  of_class.write_ups = write_ups;
}

}  // namespace

void BondClass::add(const Lot& lot, std::optional<double> below_threshold) {
  auto place = all_lots.end();
  while (place != all_lots.begin() && std::prev(place)->maturity_year > lot.maturity_year) --place;
  if (below_threshold) was_below.insert(was_below.begin() + (place - all_lots.begin()), *below_threshold);
  all_lots.insert(place, lot);
}

void Portfolio::open(const MarketYear& market, const Curves& curves, const Stress& stress) {
  const AssetSettings& assets = plan_->settings.assets;
  const ClassAccounts empty{};
  bonds.resize(assets.bonds.size());
  for (std::size_t i = 0; i < bonds.size(); ++i) {
    static_cast<ClassAccounts&>(bonds[i]) = empty;
    bonds[i].settings = &assets.bonds[i];
    bonds[i].plain_from_year = 0;
    bonds[i].matured = 0;
    bonds[i].all_lots.clear();
    bonds[i].was_below.clear();
  }
  for (std::size_t i = 0; i < plan_->holdings.lots.size(); ++i) {
    const OpeningLot& lot = plan_->holdings.lots[i];
    const double own_spread = stress.own_spreads.empty() ? lot.own_spread : stress.own_spreads[i];
    BondClass& of_class = bonds[lot.bond_class];
    of_class.plain_from_year =
        std::max(of_class.plain_from_year,
                 lot.maturity - (own_spread == 0 ? of_class.settings->reinvestment_term : 0));
    of_class.add({lot.face, lot.coupon, lot.book, lot.maturity, static_cast<int>(i), lot.cost, own_spread},
                 assets.impairment.moderate ? std::optional(lot.was_below) : std::nullopt);
  }
  revalue_bonds(0, market, curves);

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

void Portfolio::move_market(int year, const MarketYear& market, const Curves& curves) {
  revalue_bonds(year, market, curves);

  const AssetSettings& assets = plan_->settings.assets;
  for (Pool& pool : pools) {
    const Lane gain = pool.market * market.returns[pool.settings->index], before = pool.book;
    pool.income = assets.payout_share * max(gain, 0.0);
    pool.market += gain - pool.income;
    pool.book = impaired(assets.impairment, before, pool.market, pool.cost, &pool.was_below);
    pool.impairments = max(before - pool.book, 0.0);
    pool.write_ups = max(pool.book - before, 0.0);
  }
}

void Portfolio::revalue_bonds(int year, const MarketYear& market, const Curves& curves) {
  const AssetSettings& assets = plan_->settings.assets;
  const bool sells_in_order = assets.sales_order != SalesOrder::proportional;
  if (!plan_->market.risk_neutral) fill_duration_weights(curves.base, duration_weights_);
  const Prices prices = price_columns(curves);
  for (BondClass& of_class : bonds) {
    const Lane spread = spread_of(of_class, market);
    if (year > 0)
      redeem(of_class, year, plan_->market.risk_neutral ? take_defaults(of_class, spread) : Lane(0.0));
    if (sells_in_order) of_class.queue.resize(of_class.lots().size());
    if (year == 0) {
      revalue<Walk::opening>(of_class, year, spread, prices);
    } else if (sells_in_order || assets.impairment.moderate || year < of_class.plain_from_year) {
      revalue<Walk::general>(of_class, year, spread, prices);
    } else {
      revalue<Walk::plain>(of_class, year, spread, prices);
    }
    if (sells_in_order) queue_for_sale(of_class);
  }
}

template <Portfolio::Walk How>
void Portfolio::revalue(BondClass& of_class, int year, const Lane& spread, const Prices& prices) {
  if (plan_->market.risk_neutral) {
    walk<How, 1>(of_class, year, spread, prices);
  } else if (of_class.settings->rating == solvency::Rating::exempt) {
    walk<How, 3>(of_class, year, spread, prices);
  } else {
    walk<How, 4>(of_class, year, spread, prices);
  }
}

Portfolio::Prices Portfolio::price_columns(const Curves& curves) const {
  return {curves.base.price.data(), curves.up.price.data(), curves.down.price.data(),
          duration_weights_.data()};
}

/// One walk up the maturities prices every lot, and on the way the bond that step 8 may buy.
template <Portfolio::Walk How, std::size_t Columns>
[[gnu::flatten, gnu::noinline]] void Portfolio::walk(BondClass& of_class, int year, const Lane& spread,
                                                     const Prices& prices) {
  constexpr bool special = How != Walk::plain;
  const Impairment& configured = plan_->settings.assets.impairment;
  const Impairment rule{configured.threshold, special && configured.moderate, configured.moderate_share};
  const solvency::SpreadBands* bands = bands_of(of_class);
  const std::span<Lot> lots = of_class.lots();
  const int new_term = of_class.settings->reinvestment_term;

  BondPricer<Lane, Columns> pricer(prices.data(), spread);
  const auto price_new_bond = [&](BondPricer<Lane, Columns>& so_far) {
    so_far.move_to(new_term);
    of_class.par_coupon = so_far.par_coupon();
    of_class.new_bond = unit_exposure(so_far, of_class.par_coupon, bands);
  };
  if constexpr (special) {
    BondPricer<Lane, Columns> apart = pricer;
    price_new_bond(apart);
  }
  BondExposure held;
  Lane book = 0.0, income = of_class.income, impairments = of_class.impairments,
       write_ups = of_class.write_ups;
  for (Lot& lot : lots) {
    const Lane face = lot.face, coupon = lot.coupon, before = lot.book;
    pricer.move_to(lot.maturity_year - year);
    const BondExposure unit =
        special && lot.own_spread != 0
            ? unit_exposure(own_pricer<Columns>(prices.data(), spread, lot, year), coupon, bands)
            : unit_exposure(pricer, coupon, bands);
    held.add(face, unit);
    Lane after = before;
    if constexpr (How != Walk::opening) {
      after = impaired(rule, before, unit.value, Lane(lot.cost),
                       rule.moderate ? &of_class.was_below[&lot - of_class.all_lots.data()] : nullptr);
      lot.book = after;
      income += face * coupon;
      impairments += face * max(before - after, 0.0);
      write_ups += face * max(after - before, 0.0);
    }
    book += face * after;
    if (special && !of_class.queue.empty()) {
      Queued& queued = of_class.queue[&lot - lots.data()] = {.rank = after / unit.value};
      queued.exposure.add(face, unit);
    }
  }
  if constexpr (!special) price_new_bond(pricer);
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

std::pair<BondExposure, Lane> Portfolio::examine(const BondClass& of_class, const Lot& lot, int year,
                                                 const MarketYear& market, const Curves& curves) const {
  const Prices prices = price_columns(curves);
  const Lane& coupon = lot.coupon;
  const auto pricer = own_pricer<4>(prices.data(), spread_of(of_class, market), lot, year);
  const BondExposure unit = unit_exposure(pricer, coupon, bands_of(of_class));
  return {unit, pricer.price(duration_value, coupon) / unit.value};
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
