// The papers' insurer as ordinary model points and holdings: a cohort for each past year of sale, and ladders
// of bonds that are scaled to the opening solvency ratio.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "company/assets/impairment.hpp"
#include "company/input/history.hpp"
#include "numerics/roots.hpp"
#include "studies/insurer/kernels.hpp"

namespace backbook::company::studies {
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
std::optional<std::string> add_ladder(const Plan& plan, std::size_t place, OpeningPricer& pricer,
                                      Holdings& holdings) {
  const AssetSettings& assets = plan.settings.assets;
  const BondClassSettings& bonds = assets.bonds[place];
  const StudySettings& study = settings_of_study(plan);
  const StudySettings::Ladder& ladder = study.ladders[place];
  std::vector<OpeningLot> lots;
  std::vector<double> prices, durations;
  for (int m = 1; m <= bonds.term; ++m) {
    lots.push_back({place, m, 0, years_ago(plan.history.yield_10y, bonds.term - m) + ladder.coupon_margin});
    const OpeningPricer::Quote quote = pricer.quote(lots.back());
    prices.push_back(quote.price);
    durations.push_back(quote.duration);
  }
  if (*std::min_element(prices.begin(), prices.end()) <= 0)
    return "its negative coupons leave a bond with no value; raise coupon_margin";
  const auto duration_at = [&](double tilt) {
    const std::vector<double> shares = ladder_shares(bonds.term, study.ladder_shape, tilt);
    return std::inner_product(shares.begin(), shares.end(), durations.begin(), 0.0);
  };
  constexpr double steepest = 60;
  const std::optional<double> tilt =
      bonds.term == 1
          ? 0.0
          : find_root([&](double k) { return duration_at(k) - ladder.duration; }, -steepest, steepest);
  if (!tilt) {
    return fmt::format(
        "no ladder of {}-year bonds has a duration of {:g}; choose one between {:.2f} and {:.2f}, or change "
        "the term",
        bonds.term, ladder.duration, std::ceil(100 * durations.front()) / 100,
        std::floor(100 * durations.back()) / 100);
  }
  const std::vector<double> shares = ladder_shares(bonds.term, study.ladder_shape, *tilt);
  for (std::size_t i = 0; i < lots.size(); ++i) {
    lots[i].face = bonds.weight * shares[i] / prices[i];
    if (!assets.amortised_cost)
      lots[i].book = impaired(assets.impairment, 1.0, prices[i], 1.0, &lots[i].was_below);
    holdings.lots.push_back(lots[i]);
  }
  return std::nullopt;
}

}  // namespace

void Insurer::add_needs(const Settings& settings, HistoryNeeds& needs) const {
  for (const BondClassSettings& bonds : settings.assets.bonds) {
    if (!settings.assets.file)
      needs.yields.at_least(bonds.term, fmt::format("assets.bonds.{}.term", bonds.full_name()));
  }
  if (settings.policies.has_files()) return;
  needs.guarantees.at_least(settings.policies.term, "policies.term");
  needs.participation.at_least(settings.policies.term - 1, "policies.term");
}

std::vector<ModelPoint> Insurer::back_book(const Settings& settings, const History& history,
                                           const ModelPoint& as_sold) const {
  std::vector<ModelPoint> points;
  for (int age = settings.policies.term - 1; age >= 0; --age) {
    ModelPoint& p = points.emplace_back(as_sold);
    p.label = history.year_zero - age;
    p.age = age;
    p.remaining -= age;
    p.insured_age += age;
    p.guarantee = years_ago(history.guarantee, age);
    p.policies = own.past_per_year * std::pow(1 - settings.policies.past_lapse_rate, age);
    for (int ago = age - 1; ago >= 0; --ago) {
      p.cash_value = p.cash_value * (1 + std::max(p.guarantee, years_ago(history.participation_rate, ago))) +
                     as_sold.cash_value;
      p.guaranteed_cash_value = p.guaranteed_cash_value * (1 + p.guarantee) + as_sold.cash_value;
    }
  }
  return points;
}

/// A duration that no ladder can reach is added to the problems.
Holdings Insurer::holdings(const Plan& plan, OpeningPricer& pricer, Configuration& configuration) const {
  const AssetSettings& assets = plan.settings.assets;
  Holdings holdings;
  for (std::size_t place = 0; place < assets.bonds.size(); ++place) {
    if (assets.bonds[place].is_cash()) {
      holdings.lots.push_back(cash_lot(place, assets.bonds[place].weight, pricer));
    } else if (const auto wrong = add_ladder(plan, place, pricer, holdings)) {
      configuration.problem(fmt::format("assets.bonds.{}.duration", assets.bonds[place].full_name()), *wrong);
    }
  }
  for (const PoolSettings& pool : assets.pools)
    holdings.pools.push_back({pool.weight, pool.weight, pool.weight});
  return holdings;
}

void Insurer::scale_holdings(Plan& plan, const Configuration& configuration) const {
  if (!plan.has_only_savings) {
    throw configuration.error("solvency.opening_ratio",
                              "rests on the studies' shortcut, which knows plain savings policies alone; "
                              "list the holdings in assets.file");
  }
  const std::optional<double> size =
      with_isa([&](auto isa) { return assets_for_opening_ratio<isa.value>(plan); }, narrowest_isa());
  if (!size) {
    throw configuration.error("solvency.opening_ratio",
                              "no amount of these assets gives this ratio, as they add capital charges too "
                              "fast; lower it or the share of stocks");
  }
  plan.holdings.scale(*size);
}

}  // namespace backbook::company::studies
