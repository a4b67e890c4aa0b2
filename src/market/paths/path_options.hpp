// What the user says about a table of market paths, beyond the options of every table.
#pragma once

#include <optional>

#include "market/compounding.hpp"

namespace backbook {

struct PathSource {
  enum class Spots { rates, prices };
  enum class Returns { simple, log, factors, levels };
  enum class Rows { paths, steps };

  TableSource table;
  std::optional<Spots> spots;
  std::optional<Compounding> compounding;
  std::optional<Returns> returns;
  std::optional<double> opening_level;
  std::optional<Rows> rows;
  std::optional<int> first_step, steps_per_year;

  /// A remedy by one of the options: "set market.scenario_file.spots to prices".
  [[nodiscard]] std::string how_to_set(std::string_view option, std::string_view values) const;
  [[nodiscard]] InputError wrong_option(std::string_view option, std::string_view message) const;
};

/// Reads all but `table`.
void read_path_options(Section& options, PathSource& source);

/// What is wanted of the user's paths.
struct PathRequest {
  int years = 0, longest = 0;         ///< The spot rates must reach `longest`, as far as there are any.
  std::vector<std::string> others;    ///< The variables besides those.
  std::optional<int> steps_per_year;  ///< For the tables that state none of their own.
  std::optional<std::chrono::year_month_day> valuation_date;
};

/// Whether a table holds this variable alone, and not all of them or all spot rates.
inline bool is_one_variable(std::string_view variable) { return !variable.empty() && variable != "spot"; }

/// The m of spot_m.
std::optional<int> maturity_of_variable(std::string_view name);

}  // namespace backbook
