// Rows of cells, from a CSV file, a workbook's sheet or XTbML, before anything is known of their meaning.
#pragma once

#include <algorithm>
#include <filesystem>
#include <memory>
#include <string_view>
#include <vector>

#include "input/encoding.hpp"
#include "input/number.hpp"
#include "input/table_source.hpp"

namespace backbook::tabular {

struct RawCell {
  /// A CSV file has only text. A workbook's numbers have a decimal point, and its dates are in ISO form.
  enum class Kind { text, number, percentage, date, error, missing_result, stale_result };

  std::string_view text;  ///< Trimmed. Valid until the next row is read.
  Kind kind = Kind::text;
  bool is_stated = false;  ///< It comes from the table's options, not from the file.

  [[nodiscard]] bool empty() const { return text.empty() && kind == Kind::text; }
  [[nodiscard]] bool is_number() const { return kind == Kind::number || kind == Kind::percentage; }
  [[nodiscard]] bool is_faulty() const { return kind >= Kind::error; }
};

struct Row {
  int line = 0;
  std::vector<RawCell> cells;

  [[nodiscard]] RawCell at(std::size_t column) const {
    return column < cells.size() ? cells[column] : RawCell{};
  }
  [[nodiscard]] std::size_t filled() const {
    return std::count_if(cells.begin(), cells.end(), [](const RawCell& cell) { return !cell.empty(); });
  }
};

/// A workbook keeps the value of merged cells in the first of them, and leaves the others empty.
struct MergedCells {
  int first_line, last_line;
  std::size_t first_column;
};

class RowStream {
 public:
  virtual ~RowStream() = default;

  std::vector<MergedCells> merged;  ///< Known once the last row has been read.

  /// Reads the next row that is not empty. Throws an InputError if the file is damaged.
  bool next(Row& row) {
    while (read(row)) {
      if (!std::ranges::all_of(row.cells, &RawCell::empty)) return true;
    }
    row.cells.clear();
    return false;
  }

 private:
  virtual bool read(Row& row) = 0;
};

/// The separators of a table that is aligned with spaces: any run of them, or one of at least two.
inline constexpr char any_spaces = ' ', wide_spaces = '\v';

std::unique_ptr<RowStream> csv_rows(const std::filesystem::path& file, const Encoding& encoding,
                                    char separator);

/// Goes by the file's content, not its name.
bool is_xtbml(const std::filesystem::path& file);

/// A life table as rows of `age`, `qx`, `policy_year`, `year` and the file's `content_type`. Where the file
/// has several tables, `source.sheet` is the number of one. Throws an InputError.
std::unique_ptr<RowStream> xtbml_rows(const TableSource& source);

/// Without the spaces around it, including those that cannot be seen or broken.
std::string_view trimmed(std::string_view text);

constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c & 0x80) != 0;
}

}  // namespace backbook::tabular
