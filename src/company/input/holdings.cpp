// The size and the prices of the assets at year 0.
#include "company/input/holdings.hpp"

#include "numerics/roots.hpp"

namespace backbook::company {

void Holdings::scale(double factor) {
  for (OpeningLot& lot : lots) lot.face *= factor;
  for (OpeningPool& pool : pools) pool = {factor * pool.market, factor * pool.book, factor * pool.cost};
}

OpeningPricer::OpeningPricer(const AssetSettings& assets, const MarketSettings& market,
                             const SpotRates<double>& spot) {
  for (const BondClassSettings& bonds : assets.bonds) {
    class_spreads_.push_back(bonds.spread ? market.opening_spread(*bonds.spread) : 0);
    repayments_.push_back(bonds.repayment);
  }
  for (int m = 1; m <= most_years; ++m) curve_.set_spot(m, spot[m]);
  fill_duration_weights(curve_, duration_weights_);
}

OpeningPricer::Quote OpeningPricer::quote(const OpeningLot& lot) {
  const std::array<const double*, 2> prices{curve_.price.data(), duration_weights_.data()};
  return with_pricer<2>(repayments_[lot.bond_class], prices.data(), z_spread(lot), lot.maturity,
                        [&](const auto& pricer) {
                          const double price = pricer.price(0, lot.coupon);
                          return Quote{price, pricer.price(1, lot.coupon) / price};
                        });
}

double OpeningPricer::book_yield(const OpeningLot& lot) {
  static const YieldCurve<double> zeros(most_years);
  const double* ones = zeros.price.data();
  const auto excess = [&](double yield) {
    return with_pricer<1>(repayments_[lot.bond_class], &ones, yield, lot.maturity,
                          [&](const auto& pricer) { return pricer.price(0, lot.coupon); }) -
           lot.book;
  };
  if (lot.book == 1) return lot.coupon;
  const std::optional<double> usual = find_root(excess, -0.1, 0.5);
  return usual ? *usual : find_root(excess, -0.9, 1e3).value_or(lot.coupon);
}

std::optional<double> OpeningPricer::own_spread_for(OpeningLot lot, double price) {
  const auto excess = [&](double own_spread) {
    lot.own_spread = own_spread;
    return quote(lot).price - price;
  };
  return find_root(excess, -0.25, 10);
}

OpeningLot cash_lot(std::size_t bond_class, double amount, OpeningPricer& pricer) {
  OpeningLot lot{bond_class, 1, amount};
  lot.coupon = 1 / pricer.quote(lot).price - 1;
  return lot;
}

}  // namespace backbook::company
