// A result file as `diff` reads it: a row at a time, whatever a spreadsheet has done to its form.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/results.hpp"
#include "input/table/table.hpp"

namespace backbook::analysis {

/// A number, or text, or neither for an empty cell.
struct Value {
  double number = not_applicable;
  std::string text;

  [[nodiscard]] bool is_number() const;
  [[nodiscard]] std::string shown() const;
};

struct Row {
  int line = 0;
  std::vector<Value> values;  ///< By column.
};

class ResultTable {
 public:
  explicit ResultTable(const TableSource& source);

  [[nodiscard]] const std::string& file() const { return file_; }
  /// Folded for matching, with `p0,5` read as `p0.5`. An unnamed column has an empty name.
  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  [[nodiscard]] std::optional<Column> find(const std::string& name) const;

  /// The row that `next` will give.
  [[nodiscard]] const std::optional<Row>& peek() const { return ahead_; }
  /// At the end, throws an InputError if any cell could not be read.
  std::optional<Row> next();

 private:
  void read_ahead();

  std::string file_;
  TableReader reader_;
  std::vector<std::string> columns_;
  std::optional<Row> ahead_;
};

/// The level, as a share, of a column such as p99.5.
std::optional<double> percentile_level(const std::string& column);

/// The columns that identify a row, among those that both tables have.
std::vector<std::string> key_columns(const ResultTable& a, const ResultTable& b);

}  // namespace backbook::analysis
