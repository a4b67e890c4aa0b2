// One table of market paths. It is checked in one pass and kept in binary, so that its rows may come in any
// order and memory does not grow with it.
#pragma once

#include <string>
#include <vector>

#include "input/table/table.hpp"
#include "market/value_store.hpp"

namespace backbook {

/// What is wanted of the user's paths.
struct PathRequest {
  int years = 0, longest = 0;         ///< The spot rates must reach `longest`, as far as there are any.
  std::vector<std::string> others;    ///< The variables besides those.
  std::optional<int> steps_per_year;  ///< If absent, 12 where the table has a column `month`, and else 1.
};

class PathTable {
 public:
  /// With a `variable`, the table holds that alone, or the spot rates if it is `spot`. Throws an InputError
  /// if a path, a step or a column is missing.
  PathTable(const TableSource& source, const std::string& variable, const PathRequest& request);

  [[nodiscard]] std::uint64_t paths() const { return paths_; }
  [[nodiscard]] const std::vector<std::string>& variables() const { return variables_; }
  [[nodiscard]] const std::vector<std::string>& unused_columns() const { return unused_columns_; }

  /// Fills `values` with the variables in each year of a path, counted from 0. Returns are compounded over
  /// the year's steps, and the others are taken at its end.
  void read(std::uint64_t path, double* values) const;

 private:
  /// Each is given the columns of the paths and the steps, as far as the table has them.
  void read_rows(TableReader& table, Column paths, Column steps, const std::vector<Column>& columns);
  void read_matrix(TableReader& table, Column labels, bool rows_are_paths);
  /// False if the step is not needed.
  bool claim(TableReader& table, Column column, std::uint64_t path, std::size_t step);
  void keep(std::uint64_t path, std::size_t step, std::span<const double> values);
  void check_complete(const TableSource& source);
  void check_returns(const TableSource& source) const;
  [[nodiscard]] std::string_view step_name() const;

  ValueStore store_;
  std::size_t per_year_ = 1, steps_ = 0, last_step_ = 0;
  Range path_numbers_;
  std::vector<std::string> variables_, unused_columns_;
  std::vector<bool> seen_;
  std::vector<double> sums_, least_;
  std::uint64_t first_path_ = 1, paths_ = 0;
};

/// The m of spot_m.
std::optional<int> maturity_of_variable(std::string_view name);

}  // namespace backbook
