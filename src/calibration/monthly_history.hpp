// A market's history in steps of whole months, from a table with a row for each day, week, month or more.
#pragma once

#include "calibration/time_series.hpp"

namespace backbook::calibration {

struct Series {
  std::string name;
  Column column;
  Range range;
  bool holds_returns = false;  ///< Each since the row before.
};

struct MonthlyHistory {
  std::vector<DatedRow> rows;
  int months_apart = 1;
  std::vector<std::string> remarks;  ///< On how the table's rows became these.
};

/// Of several rows in a month, it takes each series' last figure and compounds returns. Throws an InputError
/// if a step is missing, or fewer than `fewest` rows result.
MonthlyHistory read_monthly_history(TableReader& table, const std::vector<Series>& series,
                                    std::size_t fewest);

}  // namespace backbook::calibration
