// Dates as people write them in a cell.
#pragma once

#include <optional>
#include <string_view>

#include "input/table/table.hpp"

namespace backbook::tabular {

/// A cell's date in each order. 01/02/2030 has two, 13/02/2030 has one, and 2030-02-01 has the same twice.
struct DateReadings {
  std::optional<Date> day_first, month_first;
  bool lacks_century = false;
};

/// Nothing if the text does not have a date's shape; 31/02/2030 has the shape, and no reading. A two-digit
/// year is placed in the hundred years from `first_year`.
std::optional<DateReadings> read_cell_date(std::string_view text, int first_year = 2000);

/// A spreadsheet stores a date as a count of days. Nothing if it lies outside the years that they count.
std::optional<Date> date_of_serial(double serial, bool from_1904);

}  // namespace backbook::tabular
