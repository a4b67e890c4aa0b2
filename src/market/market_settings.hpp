// The keys under `market`.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "input/keys.hpp"
#include "market/extrapolation.hpp"
#include "market/hull_white.hpp"
#include "market/scenario_file.hpp"

namespace backbook {

struct SpreadProcess {
  std::string name;
  double mean = 0, speed = 0, volatility = 0;
  double opening = 0;
};

struct IndexProcess {
  std::string name;
  double drift = 0, volatility = 0;
  double income_yield = 0;  ///< Part of the total return.
};

/// A move that is reached in equal yearly steps and then held. A step in year 0 is an instant shock.
struct Shift {
  double size = 0;
  int from_year = 1, over_years = 1;
  std::vector<std::string> names;  ///< The spreads or indices that move; all if empty.
  std::optional<double> property_size;
  std::vector<std::string> property;  ///< The indices that have that size. Only the company knows them.

  /// The whole move of one spread or index.
  [[nodiscard]] double size_of(const std::string& name) const;
  [[nodiscard]] double at(int year) const { return size * share_reached(year); }
  [[nodiscard]] double at(int year, const std::string& name) const {
    return size_of(name) * share_reached(year);
  }
  [[nodiscard]] bool moves_anything() const { return size != 0 || property_size.value_or(0) != 0; }
  [[nodiscard]] bool starts_at_once() const { return moves_anything() && from_year == 0; }
  [[nodiscard]] bool has_later_steps() const {
    return moves_anything() && from_year + std::max(over_years, 1) > 1;
  }

 private:
  [[nodiscard]] double share_reached(int year) const;
};

struct MarketSettings {
  std::optional<CurveSource> opening_curve;
  /// The method of year 0, which also fills in between par rates if it is Smith-Wilson.
  Extrapolation opening_method;
  std::optional<HullWhite> rates;
  std::vector<SpreadProcess> spreads;
  std::vector<IndexProcess> indices;
  std::vector<IndexProcess> currencies;  ///< The home price of each, which has no drift.
  std::optional<TableSource> correlation;
  bool repair_correlation = false;
  double volatility_scale = 1;
  std::optional<ScenarioSource> scenario_file;
  Shift rate_shift, spread_shift, index_shift;

  /// Each with its key.
  [[nodiscard]] std::array<std::pair<std::string, const Shift*>, 3> shifts() const {
    return {{{"market.rate_shift", &rate_shift},
             {"market.spread_shift", &spread_shift},
             {"market.index_shift", &index_shift}}};
  }
  [[nodiscard]] bool has_instant_shock() const {
    return rate_shift.starts_at_once() || spread_shift.starts_at_once() || index_shift.starts_at_once();
  }
  /// In year 0, after any instant shock.
  [[nodiscard]] double opening_spread(std::size_t i) const {
    return std::max(spreads[i].opening + spread_shift.at(0, spreads[i].name), 0.0);
  }
  /// The indices and then the currencies: all that has a yearly return.
  [[nodiscard]] std::vector<IndexProcess> prices() const;
  /// `rate`, the spreads, the indices, the currencies.
  [[nodiscard]] std::vector<std::string> factor_names() const;
};

MarketSettings read_market(Section& market);
/// Reads the key `rates`.
std::optional<HullWhite> read_short_rate(Section& market);

/// The complaint about a name that `market` lacks in this list, such as "indices". It has no subject.
std::string not_under_market(std::string_view list, std::string_view name,
                             const std::vector<std::string>& known);

/// The place of `name` in a list of things that have names.
template <class Named>
std::optional<std::size_t> place_of(const std::vector<Named>& list, std::string_view name) {
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (list[i].name == name) return i;
  }
  return std::nullopt;
}

template <class Named>
std::vector<std::string> names_of(const std::vector<Named>& list) {
  std::vector<std::string> names;
  names.reserve(list.size());
  for (const Named& item : list) names.push_back(item.name);
  return names;
}

}  // namespace backbook
