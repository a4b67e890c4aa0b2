// Numbers as spreadsheets and people write them in a cell.
#pragma once

#include <optional>
#include <string_view>

#include "input/table/rows.hpp"

namespace backbook::tabular {

/// A cell's value under each decimal mark. "1,234" has two, "1,5" has one, and "12" has the same twice.
struct NumberReadings {
  std::optional<double> with_point, with_comma;
  std::string_view currency;
};

/// Takes thousands separators, %, per mille and bp, a currency sign, and the accountant's (12) and 12-.
NumberReadings read_cell_number(std::string_view text);

/// Whether the cell is a number under either decimal mark.
bool holds_number(const RawCell& cell);

/// The quick way for the common case: digits, perhaps a sign, `mark` and an exponent. Nothing for any other
/// text.
std::optional<double> read_plain_number(std::string_view text, char mark);

}  // namespace backbook::tabular
