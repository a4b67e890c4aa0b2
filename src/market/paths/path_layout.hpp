// Where a table of market paths has its paths, its times and its values.
#pragma once

#include "input/table/names.hpp"
#include "market/paths/path_options.hpp"

namespace backbook {

struct PathLayout {
  /// A row holds all the variables at one time of one path; or one variable, on a path or at a time.
  enum class Shape { points, paths, steps };

  /// Opens the table. With a `variable` it holds that alone, or the spot rates if that is `spot`.
  PathLayout(const PathSource& source, const std::string& variable, const PathRequest& request);

  /// Whether nothing but their order tells the times.
  [[nodiscard]] bool counts_times() const { return shape == Shape::paths ? headings.empty() : !times; }

  std::vector<std::string> headings;  ///< Empty if the table has no header.
  TableReader table;
  Shape shape = Shape::points;
  std::optional<Column> paths, times;  ///< Without one, the rows are counted.
  bool by_month = false;
  std::string time_heading;  ///< Of the column of times, or of the first column that is one time.
  /// Unless rows are points: each column of values, with its time or its path's number.
  std::vector<std::pair<Column, double>> numbered;

 private:
  void number_columns(const PathSource& source);
};

}  // namespace backbook
