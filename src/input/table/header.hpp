// Finding a table in its file: the sheet or the separator, and the header row.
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
  Position position;
  std::vector<std::string> names;
  char separator = 0;  ///< 0 in a workbook.
  std::function<std::unique_ptr<RowStream>()> open;

  /// A fresh pass over the rows below the header.
  [[nodiscard]] std::unique_ptr<RowStream> body() const;
};

/// Throws an InputError if no row is a header, if several sheets have one, or if it repeats a name.
Header find_header(const TableSource& source, const Layouts& layouts);

/// The file's name for one of our columns.
std::string their_name(const TableSource& source, std::string_view ours);

/// "history.decimal", or "--decimal" for a file on the command line.
std::string option_name(const TableSource& source, std::string_view option);

/// The remedy for a missing column.
std::string how_to_name_column(const TableSource& source, std::string_view ours);

/// How the user sets an option of this table: "set history.decimal to point or comma".
std::string how_to_set(const TableSource& source, std::string_view option, std::string_view values);

}  // namespace backbook::tabular
