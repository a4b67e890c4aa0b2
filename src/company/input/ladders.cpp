// The ladders that stand in for a list of holdings, and those that a company keeps.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "company/input/history.hpp"
#include "company/input/holdings.hpp"
#include "numerics/roots.hpp"

namespace backbook::company {
namespace {

/// Market-value shares in proportion to m^shape e^(tilt m), for m = 1..term.
std::vector<double> ladder_shares(int term, double shape, double tilt) {
  std::vector<double> shares;
  for (int m = 1; m <= term; ++m) shares.push_back(shape * std::log(m) + tilt * m);
  const double largest = *std::max_element(shares.begin(), shares.end());
  double total = 0;
  for (double& share : shares) total += share = std::exp(share - largest);
  for (double& share : shares) share /= total;
  return shares;
}

/// Returns what is wrong, if anything.
std::optional<std::string> add_ladder(const AssetSettings& assets, std::size_t place, const History& history,
                                      OpeningPricer& pricer, Holdings& holdings) {
  const BondClassSettings& bonds = assets.bonds[place];
  std::vector<OpeningLot> lots;
  std::vector<double> prices, durations;
  for (int m = 1; m <= bonds.term; ++m) {
    lots.push_back({place, m, 0, years_ago(history.yield_10y, bonds.term - m) + bonds.coupon_margin});
    const OpeningPricer::Quote quote = pricer.quote(lots.back());
    prices.push_back(quote.price);
    durations.push_back(quote.duration);
  }
  if (*std::min_element(prices.begin(), prices.end()) <= 0)
    return "its negative coupons leave a bond with no value; raise coupon_margin";
  const auto duration_at = [&](double tilt) {
    const std::vector<double> shares = ladder_shares(bonds.term, assets.ladder_shape, tilt);
    return std::inner_product(shares.begin(), shares.end(), durations.begin(), 0.0);
  };
  constexpr double steepest = 60;
  const std::optional<double> tilt =
      bonds.term == 1
          ? 0.0
          : find_root([&](double k) { return duration_at(k) - bonds.duration; }, -steepest, steepest);
  if (!tilt) {
    return fmt::format(
        "no ladder of {}-year bonds has a duration of {:g}; choose one between {:.2f} and {:.2f}, or change "
        "the term",
        bonds.term, bonds.duration, std::ceil(100 * durations.front()) / 100,
        std::floor(100 * durations.back()) / 100);
  }
  const std::vector<double> shares = ladder_shares(bonds.term, assets.ladder_shape, *tilt);
  for (std::size_t i = 0; i < lots.size(); ++i) {
    lots[i].face = bonds.weight * shares[i] / prices[i];
    if (!assets.amortised_cost)
      lots[i].book = impaired(assets.impairment, 1.0, prices[i], 1.0, &lots[i].was_below);
    holdings.lots.push_back(lots[i]);
  }
  return std::nullopt;
}

}  // namespace

void plan_ladders_to_keep(AssetSettings& assets, const Holdings& holdings, OpeningPricer& pricer) {
  for (const OpeningLot& lot : holdings.lots) {
    BondClassSettings& bonds = assets.bonds[lot.bond_class];
    if (bonds.is_cash() || bonds.repayment != Repayment::bullet || bonds.target_duration || lot.face == 0)
      continue;
    bonds.ladder.resize(std::max<std::size_t>(bonds.ladder.size(), lot.maturity + 2));
    bonds.ladder[lot.maturity] += lot.face * pricer.quote(lot).price;
  }
  for (BondClassSettings& bonds : assets.bonds) {
    const double total = std::accumulate(bonds.ladder.begin(), bonds.ladder.end(), 0.0);
    for (double& share : bonds.ladder) share /= total;
  }
}

Holdings build_ladders(const Settings& settings, const History& history, OpeningPricer& pricer,
                       Configuration& configuration) {
  const AssetSettings& assets = settings.assets;
  Holdings holdings;
  for (std::size_t place = 0; place < assets.bonds.size(); ++place) {
    if (assets.bonds[place].is_cash()) {
      holdings.lots.push_back(cash_lot(place, assets.bonds[place].weight, pricer));
    } else if (const auto wrong = add_ladder(assets, place, history, pricer, holdings)) {
      configuration.problem(fmt::format("assets.bonds.{}.duration", assets.bonds[place].full_name()), *wrong);
    }
  }
  for (const PoolSettings& pool : assets.pools)
    holdings.pools.push_back({pool.weight, pool.weight, pool.weight});
  return holdings;
}

}  // namespace backbook::company
