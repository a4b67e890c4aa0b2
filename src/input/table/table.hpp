// The one reader of users' tables: CSV in any common dialect, and xlsx.
//
//   TableReader table(source, {"maturity", "spot_rate"});
//   const Column maturity = table.column("maturity"), rate = table.column("spot_rate");
//   while (table.next()) points.push_back({table.number(maturity, years), table.number(rate, rates)});
//   table.finish();
#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/number.hpp"
#include "input/table_source.hpp"

namespace backbook {

using Column = std::size_t;
using Date = std::chrono::year_month_day;

class TableReader {
 public:
  /// Finds the header: the first row that has all the `required` columns, under our names or the user's.
  /// Throws an InputError if there is none. A CSV file is streamed, so its size does not bound memory.
  TableReader(const TableSource& source, const std::vector<std::string>& required);
  /// The same for a table that may come in several layouts, each with its required columns.
  static TableReader any_of(const TableSource& source, const std::vector<std::vector<std::string>>& layouts);
  TableReader(TableReader&&) noexcept;
  TableReader& operator=(TableReader&&) noexcept;
  ~TableReader();

  /// The header's cells as written, trimmed.
  [[nodiscard]] const std::vector<std::string>& header() const;
  /// Matches our name, ignoring case and treating space, hyphen and underscore alike.
  [[nodiscard]] std::optional<Column> find(std::string_view name) const;
  /// The same for a column that must exist.
  [[nodiscard]] Column column(std::string_view name) const;
  /// The named columns that nobody has asked for, so that a user can spot a misspelt optional one.
  [[nodiscard]] std::vector<std::string> unused_columns() const;

  /// Takes a row that starts with "Total" as data. For a caller that adds nothing up.
  void keep_totals();

  /// Moves to the next row that is not empty.
  bool next();
  /// The current row's file and line; before the first row, the header's.
  [[nodiscard]] Position position() const;

  [[nodiscard]] std::string_view text(Column column) const;
  /// A cell that is empty, no number or out of range is recorded as a problem, and yields a value in range.
  double number(Column column, const Range& range);
  /// Nothing for an absent column or an empty cell.
  std::optional<double> optional_number(std::optional<Column> column, const Range& range);
  /// Whether the cell is written as a number, under either decimal mark.
  [[nodiscard]] bool is_number(Column column) const;
  /// Whether the cell is written, or formatted, with % or bp.
  [[nodiscard]] bool has_rate_unit(Column column) const;
  /// Whether the cell is written as a date, in a column that may hold numbers too.
  [[nodiscard]] bool is_date(Column column) const;
  /// A cell that is no date is recorded as a problem, and yields nothing. A two-digit year is a problem too,
  /// unless `first_year` starts the hundred years in which the date must lie.
  std::optional<Date> date(Column column, std::optional<int> first_year = {});

  /// Records a problem with a cell of the current row.
  void problem(Column column, std::string_view message);
  /// Rises with each bad cell, so that checks which rest on it can be skipped.
  [[nodiscard]] std::size_t problem_count() const;
  /// Throws an InputError with all recorded problems, or if the table had no rows.
  void finish();

 private:
  struct State;
  explicit TableReader(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

/// Equal for names that differ only in case, or in the spaces, hyphens and underscores between words.
std::string name_key(std::string_view name);

/// The sheets of an xlsx file; none for any other file.
std::vector<std::string> sheet_names(const std::filesystem::path& file);

/// Reads a date as the configuration gives it: 2026-12-31.
std::optional<Date> parse_iso_date(std::string_view text);

}  // namespace backbook
