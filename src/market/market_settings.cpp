#include "market/market_settings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "market/curve/correlation.hpp"

namespace backbook {
namespace {

void read_mean_level(Section& keys, HullWhite& model) {
  const Range level = Range::rate(-3, 3);
  const Key key{"mean_level",
                "The level that the short rate reverts to: a rate, an S-curve in time, or `curve`."};
  const auto read_s_curve = [&](Section&) {
    keys.optional_section(key, [&](Section& s) {
      model.mean_level = {
          s.number({"before", "The short rate's mean level long before the midpoint."}, level),
          s.number({"after", "The short rate's mean level long after the midpoint."}, level),
          s.number({"steepness", "How fast the mean level moves from `before` to `after`, per year."},
                   Range::number(0, 100)),
          s.number({"midpoint", "The year in which the mean level is half-way between `before` and `after`."},
                   Range::years(-most_years, most_years))};
    });
  };
  keys.branch(keys.is_mapping(key.name), read_s_curve, [&](Section&) {
    model.mean_level.before = model.mean_level.after = keys.number(key, Range::rate(-1, 1));
  });
}

HullWhite read_hull_white(Section& keys) {
  HullWhite model;
  model.speed =
      keys.number({"speed", "The speed of mean reversion, per year."}, Range::number(0, 100).without_low());
  model.volatility = keys.number({"volatility", "The short rate's yearly volatility."}, Range::rate(0, 0.1));
  model.fits_curve = keys.peek("mean_level") != nullptr && keys.peek("mean_level")->text == "curve";
  keys.branch(
      model.fits_curve,
      [&](Section&) {
        keys.choice({"mean_level", "`curve` fits the model to the opening curve."}, {"curve"});
        for (const char* name : {"short_rate", "market_price_of_risk"})
          keys.unused(name, "the model is fitted to the curve");
      },
      [&](Section&) {
        model.short_rate = keys.number({"short_rate", "The short rate in year 0."}, Range::rate(-1.5, 1));
        read_mean_level(keys, model);
        model.market_price_of_risk = keys.number(
            {"market_price_of_risk", "A negative value raises long rates above expected short rates.", "0"},
            Range::number(-10, 10));
      });
  return model;
}

void read_factors(Section& market, MarketSettings& settings) {
  const auto count = [&market](std::string_view name) {
    if (!market.is_mapping(name)) return std::size_t{0};
    const std::vector<Node>& entries = market.peek(name)->children;
    return static_cast<std::size_t>(std::count_if(
        entries.begin(), entries.end(), [](const Node& entry) { return entry.kind != Node::Kind::null; }));
  };
  if (const std::size_t factors = 1 + count("spreads") + count("indices") + count("currencies");
      factors > most_factors) {
    market.problem("", fmt::format("{} factors are past the limit of {}; use fewer spreads and indices",
                                   factors, most_factors));
    market.ignore("spreads");
    market.ignore("indices");
    market.ignore("currencies");
    return;
  }
  // A scenario file makes the processes' parameters needless, but not wrong.
  const std::string_view needed = settings.scenario_file ? "0" : "";
  market.each(
      {"spreads", "Credit spreads by name: Ornstein-Uhlenbeck processes, floored at 0."},
      [&](const std::string& name, Section& keys) {
        SpreadProcess& spread = settings.spreads.emplace_back(SpreadProcess{
            name, keys.number({"mean", "The long-run level."}, Range::rate(-0.1, 0.3)),
            keys.number({"speed", "The speed of mean reversion, per year.", needed}, Range::number(0, 1000)),
            keys.number({"volatility", "The yearly volatility.", needed}, Range::rate(0, 0.2))});
        spread.opening = keys.optional_number({"opening", "The level in year 0. If absent, the mean, or 0."},
                                              Range::rate(0, 0.3))
                             .value_or(std::max(0.0, spread.mean));
      });
  market.each(
      {"indices", "Equity and property indices by name: geometric Brownian motions."},
      [&](const std::string& name, Section& keys) {
        settings.indices.push_back(
            {name,
             keys.number({"drift", "The expected total return, continuously compounded.", needed},
                         Range::rate(-1, 1)),
             keys.number({"volatility", "The yearly volatility.", needed}, Range::rate(0, 1.5)),
             keys.optional_number({"income_yield",
                                   "Rent or dividends as a share of the opening market value, which are part "
                                   "of the total return. A company states it for each index that it holds."},
                                  Range::rate(0, 0.25))
                 .value_or(0)});
      });
  market.each(
      {"currencies", "Foreign currencies by name: lognormal prices with no drift."},
      [&](const std::string& name, Section& keys) {
        settings.currencies.push_back(
            {name, 0, keys.number({"volatility", "The yearly volatility.", needed}, Range::rate(0, 1.5))});
      });
  std::vector<std::string> names = settings.factor_names();
  std::sort(names.begin(), names.end());
  if (const auto twice = std::adjacent_find(names.begin(), names.end()); twice != names.end()) {
    market.problem("", fmt::format("two factors are called {}; rename one", in_quotes(*twice)));
  }
}

Shift read_shift(Section& market, const Key& key, const Range& sizes, std::string_view list_key = {},
                 const std::vector<std::string>& known = {}) {
  Shift shift;
  market.optional_section(key, [&](Section& keys) {
    shift.size = keys.number({"size", "The size of the shift once all its steps are taken."}, sizes);
    shift.over_years = keys.integer(
        {"over_years", "The shift is reached in so many equal yearly steps, and then held.", "1"},
        Range::whole_years(0, most_years));
    shift.from_year = keys.integer(
        {"from_year",
         "The year of the first step. A step in year 0 is an instant shock, which a valuation takes too.",
         "1"},
        Range::whole_years(0, most_years));
    if (list_key == "indices")
      shift.property_size = keys.optional_number(
          {"property_size", "The move of the indices under assets.property, if it differs from `size`."},
          sizes);
    if (!list_key.empty())
      shift.names =
          keys.texts({list_key, "The names of the market factors that are shifted. If absent, all are."});
    for (const std::string& name : shift.names) {
      if (std::find(known.begin(), known.end(), name) != known.end()) continue;
      keys.problem(list_key, in_quotes(name) + ' ' + not_under_market(list_key, name, known));
    }
  });
  if (shift.moves_anything() &&
      (market.peek("scenario_file") != nullptr || market.peek("scenario_files") != nullptr)) {
    market.problem(key.name,
                   "a scenario file is taken as it is, with any shift already in it; set this key to null");
  }
  return shift;
}

}  // namespace

std::string not_under_market(std::string_view list, std::string_view name,
                             const std::vector<std::string>& known) {
  return fmt::format("is not under market.{}; {}", list, suggest(name, known));
}

double Shift::share_reached(int year) const {
  return std::clamp(static_cast<double>(year - from_year + 1) / std::max(over_years, 1), 0.0, 1.0);
}

double Shift::size_of(const std::string& name) const {
  const auto is_among = [&](const std::vector<std::string>& list) {
    return std::find(list.begin(), list.end(), name) != list.end();
  };
  if (!names.empty() && !is_among(names)) return 0;
  return is_among(property) ? property_size.value_or(size) : size;
}

std::vector<IndexProcess> MarketSettings::prices() const {
  std::vector<IndexProcess> all = indices;
  all.insert(all.end(), currencies.begin(), currencies.end());
  return all;
}

std::vector<std::string> MarketSettings::factor_names() const {
  std::vector<std::string> names{"rate"};
  for (const SpreadProcess& spread : spreads) names.push_back(spread.name);
  for (const IndexProcess& index : prices()) names.push_back(index.name);
  return names;
}

std::optional<HullWhite> read_short_rate(Section& market) {
  std::optional<HullWhite> rates;
  market.optional_section({"rates", "The short rate."}, [&](Section& section) {
    section.variant({"model", "The short rate's process.", "hull_white"},
                    {{"hull_white", "Mean-reverting and normal, with a level that may move in time.",
                      [&](Section& keys) { rates = read_hull_white(keys); }}});
  });
  return rates;
}

MarketSettings read_market(Section& market) {
  MarketSettings settings;
  settings.opening_curve = read_opening_curve_key(market);
  settings.scenario_file = read_scenario_source(market);
  settings.rates = read_short_rate(market);
  read_factors(market, settings);
  settings.correlation = market.optional_table({"correlation", "The correlations of the factors' shocks."});
  settings.repair_correlation = market.flag(
      {"repair_correlation", "Take the nearest valid matrix in place of an invalid one.", "false"});
  settings.volatility_scale =
      market.number({"volatility_scale", "Multiplies every volatility; 0 gives one certain path.", "1"},
                    Range::number(0, 10));
  settings.rate_shift =
      read_shift(market, {"rate_shift", "Added to all spot rates."}, Range::rate(-0.25, 0.25));
  settings.spread_shift = read_shift(market, {"spread_shift", "Added to spreads."}, Range::rate(-0.25, 0.25),
                                     "spreads", names_of(settings.spreads));
  settings.index_shift = read_shift(market, {"index_shift", "A relative change in indices; -30% is a crash."},
                                    Range::rate(-1, 1).without_low(), "indices", names_of(settings.indices));
  if (!market.sound()) return settings;

  if (!settings.rates && !(settings.scenario_file && settings.opening_curve)) {
    market.problem("rates", "is missing; add it, or give both a scenario_file and an opening_curve");
  } else if (settings.rates && settings.rates->fits_curve && !settings.opening_curve) {
    market.problem("rates.mean_level", "there is no curve to fit; add market.opening_curve");
  }
  if (!settings.correlation && !settings.scenario_file &&
      settings.spreads.size() + settings.indices.size() > 0) {
    market.problem("correlation", "is missing; name a table with a row and a column for each factor");
  }
  return settings;
}

}  // namespace backbook
