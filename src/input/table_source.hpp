// Where a table is, and what the user said about how to read it.
#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "input/errors.hpp"

namespace backbook {

struct TableSource {
  enum class Decimal { detect, point, comma };
  enum class DateOrder { detect, day_first, month_first };

  std::filesystem::path file;
  std::string sheet;  ///< Empty: the one sheet that has the wanted columns.
  Decimal decimal = Decimal::detect;
  DateOrder dates = DateOrder::detect;
  std::vector<std::pair<std::string, std::string>> columns;  ///< Our name, then the user's.

  std::string key;     ///< The dotted configuration key that names it; empty on the command line.
  Position position;   ///< Where that key stands.
  std::string sha256;  ///< Of the bytes that were read; set once the scenario is loaded.
};

}  // namespace backbook
