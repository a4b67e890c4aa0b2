// The two shapes in which a model hands over a table: for a CSV file, and for the terminal.
#pragma once

#include <string>
#include <variant>
#include <vector>

namespace backbook {

/// A number (NaN where it does not apply) or text.
using Cell = std::variant<double, std::string>;

struct Sheet {
  std::string file;  ///< Its name in the result folder. Never taken from the user's input.
  std::vector<std::string> columns;
  std::vector<std::vector<Cell>> rows;
};

/// A table for people to read.
struct Display {
  std::string title;
  std::vector<std::string> columns;
  std::vector<std::vector<std::string>> rows;
  std::string footnote;
  std::size_t text_columns = 1;  ///< So many columns are aligned left, the others right.
};

/// "2.86%"; "-" for NaN.
std::string percent(double share, int decimals = 1);
/// "2.9" for 2.86%; "-" for NaN.
std::string in_points(double share);
/// "1,234,567"; "-" for NaN.
std::string grouped(double value, int decimals = 0);

}  // namespace backbook
