// Dated tables, and the straight-line regression that their fits share.
#pragma once

#include <vector>

#include "input/table/table.hpp"

namespace backbook::calibration {

struct DatedColumn {
  Column column;
  Range range;
  bool may_lack = false;  ///< An empty cell, or a mark such as a dot, then gives NaN.
};

struct DatedRow {
  Date date;
  Position position;
  std::vector<double> values;  ///< In the order of the columns asked for.
};

/// All rows, oldest first, whatever their order in the file. Throws an InputError if a date occurs twice or
/// there are fewer than `fewest`.
std::vector<DatedRow> read_dated_rows(TableReader& table, const std::vector<DatedColumn>& columns,
                                      std::size_t fewest);

/// Least squares of y on a constant and x. If x is constant the slope is 0.
struct Line {
  double intercept = 0, slope = 0;
  double x_squares = 0;  ///< The sum of squared deviations of x.

  static Line through(const std::vector<double>& x, const std::vector<double>& y);
  [[nodiscard]] double at(double x) const { return intercept + slope * x; }
};

}  // namespace backbook::calibration
