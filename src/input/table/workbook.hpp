// An xlsx workbook (ECMA-376, SpreadsheetML): its sheets, and what their cells refer to.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "input/table/archive.hpp"
#include "input/table/rows.hpp"

namespace backbook::tabular {

struct Workbook {
  explicit Workbook(const std::filesystem::path& file);

  Archive archive;
  std::vector<std::string> sheet_names, sheet_parts;
  std::vector<bool> is_hidden;  ///< By sheet.
  std::string strings;          ///< The shared strings, end to end.
  std::vector<std::uint32_t> string_starts{0};
  std::vector<RawCell::Kind> style_kinds;  ///< What a number is under each cell style.
  bool counts_from_1904 = false;
  bool results_are_stale = false;  ///< The program that saved it did not calculate its formulas.
};

/// Goes by the file's content, not its name. Throws an InputError for a spreadsheet format that we cannot
/// read.
bool is_workbook(const std::filesystem::path& file);

std::unique_ptr<RowStream> sheet_rows(std::shared_ptr<const Workbook> workbook, std::size_t sheet);

/// Whether it holds text of a string, whose parts may have different fonts. A phonetic reading does not.
inline bool is_string_part(const XmlElement& element) {
  return element.is("si", "t") || element.is("is", "t") || element.is("r", "t");
}

/// A workbook may spell any character as _xHHHH_ (ECMA-376 part 1, ST_Xstring).
std::string unescaped(std::string_view text);

}  // namespace backbook::tabular
