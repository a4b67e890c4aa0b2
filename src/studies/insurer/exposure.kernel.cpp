#include "studies/insurer/exposure.hpp"

namespace backbook::company::studies::inline BACKBOOK_ISA {

ShockedAssets::ShockedAssets(const Plan& plan)
    : shocked_(plan),
      duration_weights_(plan.longest_bond + 1, 0.0),
      classes_(plan.settings.assets.bonds.size()) {}

/// With fewer than all columns, it leaves the value to the caller.
template <std::size_t Columns, class Pricer>
BACKBOOK_INLINE BondExposure ShockedAssets::unit_exposure(const Pricer& pricer, const Lane& coupon,
                                                          const solvency::SpreadBands& bands) {
  BondExposure unit{0.0, pricer.price(price_if_up, coupon), pricer.price(price_if_down, coupon)};
  if constexpr (Columns == columns) {
    unit.value = pricer.price(base_price, coupon);
    unit.spread_charge =
        unit.value * solvency::spread_charge(bands, pricer.price(timed_price, coupon) / unit.value);
  }
  return unit;
}

ShockedAssets::Quote ShockedAssets::quote(const BondClass& of_class, const Lot& lot) const {
  return with_pricer<columns>(of_class.settings->repayment, prices_.data(),
                              of_class.class_spread(*market_) + of_class.own_spread(lot),
                              lot.maturity_year - year_, [&](const auto& pricer) {
                                const BondExposure unit =
                                    unit_exposure<columns>(pricer, lot.coupon, of_class.settings->bands);
                                return Quote{unit, pricer.price(timed_price, lot.coupon) / unit.value};
                              });
}

[[gnu::noinline]] void ShockedAssets::quote_each_lot(const BondClass& of_class, OfClass& found) const {
  found = {};
  for (const Lot& lot : of_class.lots())
    found.held.add(lot.face, found.lots.emplace_back(quote(of_class, lot).unit));
  of_class.for_each_purchase([&](int term, const Lane& coupon, const Lane&) {
    found.new_bonds.push_back(quote(of_class, {1.0, coupon, 1.0, year_ + term}).unit);
  });
}

/// One walk up the maturities prices every lot, and then the bond that may be bought.
template <std::size_t Columns>
[[gnu::flatten, gnu::noinline]] void ShockedAssets::walk(const BondClass& of_class, OfClass& found) const {
  const solvency::SpreadBands& bands = of_class.settings->bands;
  BondPricer<Lane, Columns> pricer(prices_.data(), of_class.class_spread(*market_));
  BondExposure held;
  for (const Lot& lot : of_class.lots()) {
    pricer.move_to(lot.maturity_year - year_);
    const BondExposure unit = unit_exposure<Columns>(pricer, lot.coupon, bands);
    held.value_if_up += lot.face * unit.value_if_up;
    held.value_if_down += lot.face * unit.value_if_down;
    if constexpr (Columns == columns) held.spread_charge += lot.face * unit.spread_charge;
  }
  held.value = of_class.market;
  found.held = held;
  found.new_bonds.resize(1);
  pricer.move_to(of_class.settings->reinvestment_term);
  found.new_bonds[0] = unit_exposure<Columns>(pricer, of_class.par_coupon(), bands);
  found.new_bonds[0].value = 1.0;
}

void ShockedAssets::measure(const Company& company, const RealWorld& world) {
  market_ = world.now.market;
  year_ = company.year;
  shocked_.update(*market_, world.curves());
  fill_duration_weights(world.curves().of_bonds(), duration_weights_);
  prices_ = {shocked_.of_bonds().up.price.data(), shocked_.of_bonds().down.price.data(),
             world.now.bond_prices, duration_weights_.data()};
  for (std::size_t i = 0; i < classes_.size(); ++i) {
    const BondClass& of_class = company.portfolio.bonds[i];
    if (!of_class.is_plain_ladder(year_)) {
      quote_each_lot(of_class, classes_[i]);
    } else if (of_class.settings->bears_spread_risk()) {
      walk<columns>(of_class, classes_[i]);
    } else {
      walk<base_price>(of_class, classes_[i]);
    }
  }
}

Exposure ShockedAssets::as_held(const Portfolio& portfolio) const {
  Exposure all;
  for (const OfClass& of_class : classes_) all.bonds.add(1.0, of_class.held);
  for (const Pool& pool : portfolio.pools)
    all.pools[static_cast<std::size_t>(pool.settings->kind)] += pool.market;
  return all;
}

[[gnu::flatten]] Exposure ShockedAssets::after_trades(const Portfolio& portfolio) const {
  BondExposure kept, bought;
  for (std::size_t i = 0; i < classes_.size(); ++i) {
    const BondClass& of_class = portfolio.bonds[i];
    const OfClass& found = classes_[i];
    if (of_class.trades_alike()) [[likely]] {
      kept.add(of_class.share_kept(), found.held);
    } else {
      for (std::size_t lot = 0; lot < found.lots.size(); ++lot)
        kept.add(of_class.face_after_trade(lot), found.lots[lot]);
    }
    const BondExposure* unit = found.new_bonds.data();
    of_class.for_each_purchase([&](int, const Lane&, const Lane& amount) { bought.add(amount, *unit++); });
  }
  kept.add(1.0, bought);
  Exposure after{kept};
  for (const Pool& pool : portfolio.pools)
    after.pools[static_cast<std::size_t>(pool.settings->kind)] += pool.target;
  return after;
}

}  // namespace backbook::company::studies::inline BACKBOOK_ISA
