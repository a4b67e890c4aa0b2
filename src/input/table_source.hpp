// Where a table is, and what the user said about how to read it.
#pragma once

#include <algorithm>
#include <filesystem>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "input/errors.hpp"

namespace backbook {

/// What a bare number in a column stands for.
enum class CellUnit {
  plain,
  percent,
  per_mille,
  basis_points,
  thousands,
  millions,
  months,
  per_month,
  per_quarter,
  per_half_year
};

/// What reading a table has shown that the user should know.
struct TableLog {
  std::string sheet;  ///< The one that was read, if the file is a workbook.
  std::vector<std::string> notes;

  void note(std::string text) {
    if (std::find(notes.begin(), notes.end(), text) == notes.end()) notes.push_back(std::move(text));
  }
};

struct TableSource {
  enum class Decimal { detect, point, comma };
  enum class DateOrder { detect, day_first, month_first };
  enum class Totals { refuse, leave_out, data };
  template <class Value>
  using ByName = std::vector<std::pair<std::string, Value>>;

  std::filesystem::path file;
  std::string sheet;     ///< Empty: the one sheet that has the wanted columns.
  std::string encoding;  ///< Of a text file. Empty: it is found from the bytes.
  Decimal decimal = Decimal::detect;
  DateOrder dates = DateOrder::detect;
  int header_rows = 1;
  Totals totals = Totals::refuse;
  std::vector<std::string> ignore;  ///< The file's names of the columns that stay unread.

  // These go by our names for the columns.
  ByName<std::string> columns;    ///< The user's name. An empty one is the first column without a name.
  ByName<std::size_t> positions;  ///< From 0.
  ByName<CellUnit> units;
  ByName<ByName<std::string>> codes;  ///< What the file writes, and what we read in its place.
  ByName<std::string> constants;
  ByName<std::vector<std::string>> only;  ///< The values of the rows that count.
  std::vector<std::string> whole_row;     ///< Amounts for all the row's policies together.
  std::vector<std::string> checked;       ///< Their unusual values are meant.

  std::string key;           ///< The dotted key that names it; empty or "--" on the command line.
  Position position;         ///< Where that key stands.
  bool has_options = false;  ///< That key holds a mapping, not just a path.
  std::string sha256;        ///< Of the bytes that were read; set once the scenario is loaded.
  std::shared_ptr<TableLog> log = std::make_shared<TableLog>();  ///< Copies share it.
};

}  // namespace backbook
