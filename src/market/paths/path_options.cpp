#include "market/paths/path_options.hpp"

#include "input/table/names.hpp"

namespace backbook {

std::string PathSource::how_to_set(std::string_view option, std::string_view values) const {
  return tabular::how_to_set(table, option, values);
}

InputError PathSource::wrong_option(std::string_view option, std::string_view message) const {
  return {table.position, tabular::option_name(table, option), message};
}

void read_path_options(Section& options, PathSource& source) {
  source.spots = options.optional_choice<PathSource::Spots>(
      {"spots", "The spot columns hold rates, or the prices of zero-coupon bonds. If absent, rates."},
      {"rates", "prices"});
  source.compounding = read_compounding(options);
  source.returns = options.optional_choice<PathSource::Returns>(
      {"returns",
       "A rise of 5% is written as 0.05, as ln 1.05, as 1.05, or by the index's levels. If absent, simple."},
      {"simple", "log", "factors", "levels"});
  source.opening_level = options.optional_number(
      {"opening_level", "The indices' level in year 0, where a file of levels starts later."},
      Range::number(1e-9, 1e15));
  source.rows = options.optional_choice<PathSource::Rows>(
      {"rows", "What each row is, in a file that does not number its paths."}, {"paths", "steps"});
  source.first_step = options.optional_number(
      {"first_step", "The file's earliest figures are for year 0 (0), or for the end of the first step (1)."},
      Range::count(0, 1));
  source.steps_per_year = options.optional_number(
      {"steps_per_year", "This file's steps in a year. If absent, market.scenario_steps_per_year."},
      Range::count(1, 52));
  if (!options.sound()) return;
  if (source.compounding && source.spots == PathSource::Spots::prices)
    options.problem("compounding", "applies to rates, and `spots` says prices; remove one of them");
  if (source.opening_level && source.returns != PathSource::Returns::levels)
    options.problem("opening_level", "applies to levels; set `returns` to levels, or remove it");
}

std::optional<int> maturity_of_variable(std::string_view name) {
  const std::optional<double> years = name.starts_with("spot_") ? parse_number(name.substr(5)) : std::nullopt;
  return years && Range::count(1, 2 * most_years).holds(*years) ? std::optional(static_cast<int>(*years))
                                                                : std::nullopt;
}

}  // namespace backbook
