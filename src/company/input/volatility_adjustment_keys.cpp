// The keys under `valuation.volatility_adjustment`.
#include <fmt/format.h>

#include "company/input/settings.hpp"

namespace backbook::company {
namespace {

void read_reference_portfolio(Section& keys, const MarketSettings& market, const AssetSettings& assets,
                              VolatilityAdjustment& adjustment) {
  using solvency::ReferenceBonds;
  std::vector<ReferenceBonds> all(market.spreads.size());
  const auto place = [&](std::string_view key, const std::string& name) {
    const std::optional<std::size_t> spread = place_of(market.spreads, name);
    if (!spread)
      keys.problem(key, in_quotes(name) + ' ' + not_under_market("spreads", name, names_of(market.spreads)));
    return spread;
  };
  const auto read = [&](const Key& key, const Range& range, double ReferenceBonds::*figure) {
    double total = 0;
    for (const auto& [name, value] : keys.named_numbers(key, range)) {
      if (const std::optional<std::size_t> spread = place(key.name, name))
        total += all[*spread].*figure = value;
    }
    return total;
  };
  for (ReferenceBonds& bonds : all) bonds.average = not_applicable;
  const double
      weights = read({"weights", "By spread, the shares of the currency's reference portfolio."},
                     Range::share(), &ReferenceBonds::weight),
      of_country =
          read({"country_weights",
                "By spread, the shares of the country's reference portfolio, which set the country term."},
               Range::share(), &ReferenceBonds::country_weight);
  read({"long_term_averages", "The long-term average of each spread, over 30 years."}, Range::rate(0, 0.2),
       &ReferenceBonds::average);
  read({"default_costs",
        "By spread, the cost of default and downgrade, which is its least correction until 2027."},
       Range::rate(0, 0.2), &ReferenceBonds::default_cost);
  adjustment.debt_share = keys.number(
      {"debt_share", "The share of debt in the country's portfolio, from 2027.", "100%"}, Range::share());
  for (const std::string& name : keys.texts(
           {"states", "The spreads of EEA states. If absent, those that an exempt class of bonds has."})) {
    if (const std::optional<std::size_t> spread = place("states", name)) all[*spread].of_states = true;
  }
  if (!keys.sound()) return;
  if (weights == 0 || weights > 1.001)
    keys.problem("weights",
                 "must sum to more than 0 and at most 100%; give each spread's share, such as {A: 40%}");
  if (of_country > 1.001) keys.problem("country_weights", "sum to more than 100%; lower them");
  for (const BondClassSettings& bonds : assets.bonds) {
    if (keys.peek("states") == nullptr && bonds.spread && bonds.rating == solvency::Rating::exempt)
      all[*bonds.spread].of_states = true;
  }
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].weight + all[i].country_weight == 0) continue;
    if (std::isnan(all[i].average))
      keys.problem("long_term_averages",
                   fmt::format("has none for {}; add it", in_quotes(market.spreads[i].name)));
    adjustment.portfolio.emplace_back(all[i]).spread = i;
  }
}

}  // namespace

std::optional<VolatilityAdjustment> read_volatility_adjustment(Section& valuation,
                                                               const MarketSettings& market,
                                                               const AssetSettings& assets) {
  std::optional<VolatilityAdjustment> adjustment;
  valuation.branch(
      valuation.is_mapping("volatility_adjustment"),
      [&](Section&) {
        valuation.optional_section(
            {"volatility_adjustment", "A volatility adjustment that follows each path's spreads."},
            [&](Section& keys) { read_reference_portfolio(keys, market, assets, adjustment.emplace()); });
      },
      [&](Section&) {
        if (const auto fixed = valuation.optional_number(
                {"volatility_adjustment",
                 "A fixed volatility adjustment, which the liabilities' curve gains."},
                adjustment_range))
          adjustment = {fixed};
      });
  return adjustment;
}

}  // namespace backbook::company
