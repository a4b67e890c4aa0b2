// Small pieces of text that the commands and the reports share.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "input/number.hpp"

namespace backbook::analysis {

std::vector<std::string> split(std::string_view text, char separator);
std::string trimmed(std::string_view text);

/// Lower case, with an underscore for each space and hyphen: the form in which headings are matched.
std::string folded(std::string_view name);

/// The fewest digits that read back to the same double.
std::string exact_number(double value);

/// For the terminal: "2.86%", "1,234,567" or "0.1234"; "-" for NaN.
std::string readable(double value, Unit unit);

/// "1 row", "2,000 rows"
std::string counted(std::size_t count, std::string_view noun);

/// Up to `most` evenly spread indices below `count`, the first and last among them.
std::vector<std::size_t> spread_over(std::size_t count, std::size_t most);

}  // namespace backbook::analysis
