// Finding a table in its file: the sheet or the separator, and the header.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "input/table/rows.hpp"
#include "input/table_source.hpp"

namespace backbook::tabular {

/// Each lists the columns that a header must have.
using Layouts = std::vector<std::vector<std::string>>;

struct Header {
  Position position;  ///< Of its last row; line 0 if the table has no header.
  std::vector<std::string> names;
  char separator = 0;  ///< 0 in a workbook and in XTbML.
  std::function<std::unique_ptr<RowStream>()> open;
  bool counts_from_1904 = false;

  [[nodiscard]] bool is_aligned() const { return separator == any_spaces || separator == wide_spaces; }
  /// A fresh pass over the rows below the header.
  [[nodiscard]] std::unique_ptr<RowStream> body() const;
};

/// Throws an InputError if no row is a header, or if several sheets have one. Logs the sheet.
Header find_header(const TableSource& source, const Layouts& layouts);

}  // namespace backbook::tabular
