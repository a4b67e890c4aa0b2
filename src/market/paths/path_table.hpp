// One table of market paths. It is checked as it is read and kept in binary, so that its rows may come in any
// order and memory does not grow with it.
#pragma once

#include <string>
#include <vector>

#include "market/paths/path_variable.hpp"
#include "market/paths/time_axis.hpp"
#include "market/paths/value_store.hpp"

namespace backbook {

class PathTable {
 public:
  /// With a `variable`, the table holds that alone, or the spot rates if it is `spot`. Throws an InputError
  /// if a path, a step or a column is missing.
  PathTable(PathSource source, const std::string& variable, const PathRequest& request);

  [[nodiscard]] std::uint64_t paths() const { return paths_; }
  [[nodiscard]] const std::vector<std::string>& variables() const { return names_; }
  [[nodiscard]] const std::vector<std::string>& unused_columns() const { return unused_columns_; }

  /// Fills `values` with the variables in each year of a path, counted from 0. Returns are those over the
  /// whole year, and the others are taken at its end.
  void read(std::uint64_t path, double* values) const;

 private:
  /// The variables' columns, if rows are points.
  std::vector<Column> find_variables(PathLayout& layout, const std::string& variable,
                                     const PathRequest& request);
  void check_options_apply() const;
  void read_points(PathLayout& layout, const std::vector<Column>& columns);
  void read_matrix(PathLayout& layout);
  std::optional<std::size_t> step_at(TableReader& table, Column column, double time) const;
  /// Reads the variables at one step of a path, if it is needed. A repetition is blamed on `label`.
  void take(TableReader& table, Column label, std::uint64_t path, std::size_t step,
            std::span<const Column> columns);
  void check_complete();
  void check_excess(const Position& header) const;

  PathSource source_;
  TimeAxis axis_;
  ValueStore store_;
  /// A path keeps its steps from `first_kept_` on, which is 0 where levels start from it and else 1.
  std::size_t steps_, first_kept_, kept_, earliest_step_ = SIZE_MAX, last_step_ = 0;
  Range path_numbers_;
  std::vector<std::string> names_, unused_columns_;
  std::vector<PathVariable> variables_;
  std::vector<double> row_;
  std::vector<bool> seen_;
  std::uint64_t first_path_ = 1, paths_ = 0;
};

}  // namespace backbook
