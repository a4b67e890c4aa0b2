// Whether the bonds' market values fit the curve and the spreads.
#include <fmt/format.h>

#include "company/input/holdings.hpp"

namespace backbook::company {
namespace {

/// Rounding a maturity or including accrued interest moves the z-spread of a short bond by points, so a bond
/// counts only if its price is off too.
bool is_implausible(OpeningLot lot, OpeningPricer& pricer) {
  constexpr double lowest = -0.01, highest = 0.1, furthest_from_class = 0.03, price_gap = 0.05;
  const double z_spread = pricer.z_spread(lot), price = pricer.quote(lot).price;
  if (z_spread >= lowest && z_spread <= highest && std::abs(lot.own_spread) <= furthest_from_class)
    return false;
  lot.own_spread = 0;
  return std::abs(price / pricer.quote(lot).price - 1) > price_gap;
}

std::string key_of_opening(const std::string& spread, const Configuration& configuration) {
  const std::string key = "market.spreads." + spread;
  return key + (configuration.resolved.find_dotted(key + ".opening") != nullptr ? ".opening" : ".mean");
}

/// A later layer may move a spread, which reprices the bonds.
void doubt_repricing(const Settings& settings, Configuration& configuration) {
  constexpr double widest_move = 0.1;
  if (!settings.assets.priced_on) return;
  for (const auto& [place, then] : settings.assets.priced_on->spreads) {
    const auto& now = settings.market.spreads[place];
    if (now.opening - then <= widest_move) continue;
    configuration.doubt("z_spreads",
                        configuration.error(key_of_opening(now.name, configuration),
                                            fmt::format("is {:.4g}%, and the holdings were priced on {:.4g}% "
                                                        "(is a % sign missing?); correct it",
                                                        100 * now.opening, 100 * then)));
  }
}

}  // namespace

InputError blame_the_market(const Settings& settings, const OpeningLot& lot, const OpeningPricer& pricer,
                            const Configuration& configuration) {
  const std::string effect = fmt::format(
      "so no z-spread gives the bonds of {} their market values (is a % sign missing?); correct it",
      settings.assets.file->file.filename().string());
  const double spread = pricer.z_spread(lot);
  if (spread < 0.1)
    return configuration.error(settings.market.opening_curve ? "market.opening_curve" : "market.rates",
                               "gives rates above 10%, " + effect);
  const std::string& name = settings.market.spreads[*settings.assets.bonds[lot.bond_class].spread].name;
  return configuration.error(key_of_opening(name, configuration),
                             fmt::format("is {:.4g}%, {}", 100 * spread, effect));
}

void doubt_z_spreads(const Settings& settings, const Holdings& holdings, OpeningPricer& pricer,
                     Configuration& configuration) {
  constexpr double widest_mean_gap = 0.01;
  doubt_repricing(settings, configuration);
  const OpeningLot* worst = nullptr;
  std::size_t implausible = 0;
  double weights = 0, gaps = 0;
  for (const OpeningLot& lot : holdings.lots) {
    if (!lot.has_market_value) continue;
    const OpeningPricer::Quote quote = pricer.quote(lot);
    weights += lot.face * quote.price * quote.duration;
    gaps += lot.face * quote.price * quote.duration * lot.own_spread;
    if (!is_implausible(lot, pricer)) continue;
    ++implausible;
    if (worst == nullptr || std::abs(lot.own_spread) > std::abs(worst->own_spread)) worst = &lot;
  }
  if (weights == 0) return;
  constexpr std::string_view remedy =
      "give market values, curve and spreads of the same date and in the right units";
  if (worst != nullptr) {
    configuration.doubt(
        "z_spreads",
        InputError(
            {settings.assets.file->file.string(), worst->line}, "market_value",
            fmt::format("implies a z-spread of {:.2f}%, against {:.2f}% for its class{}; {}",
                        100 * pricer.z_spread(*worst), 100 * (pricer.z_spread(*worst) - worst->own_spread),
                        implausible > 1 ? fmt::format(", and {} more are implausible", implausible - 1) : "",
                        remedy)));
  } else if (std::abs(gaps / weights) > widest_mean_gap) {
    configuration.doubt(
        "z_spreads", configuration.error("assets.file",
                                         fmt::format("the market values imply z-spreads that are on average "
                                                     "{:+.2f} points from those of their classes; {}",
                                                     100 * gaps / weights, remedy)));
  }
}

}  // namespace backbook::company
