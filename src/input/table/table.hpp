// The one reader of users' tables: CSV in any common dialect, xlsx and XTbML.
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

  /// The header's cells as written, trimmed. Those that the option `ignore` lists are empty.
  [[nodiscard]] const std::vector<std::string>& header() const;
  /// The file's name for the column.
  [[nodiscard]] const std::string& heading(Column column) const;
  /// Matches our name, ignoring case and treating space, hyphen and underscore alike.
  [[nodiscard]] std::optional<Column> find(std::string_view name) const;
  /// The same for a column that must exist.
  [[nodiscard]] Column column(std::string_view name) const;
  /// One of the header's columns, read with the options of our column `name`.
  [[nodiscard]] Column column_like(std::string_view name, Column place) const;
  /// Columns that this kind of table may have, so that options may name them even where they play no part.
  void may_have(std::initializer_list<std::string_view> names);
  /// `others` are the columns that would serve too, if there are any.
  [[nodiscard]] InputError missing_column(std::string_view name, std::string_view others) const;
  /// The remedy for a missing column.
  [[nodiscard]] std::string how_to_add(std::string_view name) const;
  /// Whether an option of the table says where this column is, or what it holds.
  [[nodiscard]] bool is_mapped(std::string_view name) const;
  /// The named columns that nobody has asked for, so that a user can spot a misspelt optional one.
  [[nodiscard]] std::vector<std::string> unused_columns() const;
  /// Whether one of those goes by this name in the file.
  [[nodiscard]] bool has_unused(std::string_view name) const;

  /// For a caller that reads every column. Otherwise a repeated name is wrong only where its cells differ.
  void refuse_repeated_names() const;
  /// Such a column may be given per month, and its heading must not hint at that unless an option says so.
  void holds_yearly_amounts(std::initializer_list<std::string_view> names);
  /// No heading of an amount may then name another. An empty code leaves it to the first heading.
  void expect_currency(std::string_view code, std::string_view known_from);
  /// Takes a row that starts with "Total" as data. For a caller that adds nothing up.
  void keep_totals();
  /// For a caller that adds these amounts up, so that a row which is the sum of those above is a total under
  /// any label. Rows may be sorted by `group`. With `policies`, the amounts are per policy.
  void adds_up(const std::vector<std::optional<Column>>& amounts, std::optional<Column> group,
               std::optional<Column> policies = {});

  /// Moves to the next row of data: past those that are empty, left out by `only`, totals or misaligned.
  bool next();
  /// The current row's file and line; before the first row, the header's.
  [[nodiscard]] Position position() const;

  [[nodiscard]] std::string_view text(Column column) const;
  /// In our unit. A cell that is empty, no number or out of range is recorded as a problem, and yields a
  /// value in range.
  double number(Column column, const Range& range);
  /// Nothing for an absent column or an empty cell.
  std::optional<double> optional_number(std::optional<Column> column, const Range& range);
  /// Whether the cell is written as a number, under either decimal mark.
  [[nodiscard]] bool is_number(Column column) const;
  /// Whatever the column's unit, and with no problem recorded. For codes such as a term of 999.
  [[nodiscard]] std::optional<double> number_as_written(Column column) const;
  /// Whether the cell, its heading or an option says in which unit a rate is.
  [[nodiscard]] bool has_rate_unit(Column column) const;
  /// Whether the heading or an option puts the column in percent.
  [[nodiscard]] bool is_in_percent(Column column) const;
  /// Whether the cell is written as a date, in a column that may hold numbers too.
  [[nodiscard]] bool is_date(Column column) const;
  /// A cell that is no date is recorded as a problem, and yields nothing. A two-digit year is a problem too,
  /// unless `first_year` starts the hundred years in which the date must lie.
  std::optional<Date> date(Column column, std::optional<int> first_year = {});

  /// Records a problem with a cell of the current row.
  void problem(Column column, std::string_view message);
  /// The same for one that many rows may share. It is reported for the first, with their number.
  void problem_once(Column column, std::string_view message);
  /// The same where the messages differ. The first on a topic is kept.
  void problem_once(Column column, std::string_view topic, std::string_view message);
  /// Likewise for mere information, where no figure is in doubt.
  void note_once(Column column, std::string_view topic, std::string_view message);
  /// Refuses a value that is possible, but more likely a slip, unless the option `checked` lists the column.
  /// `message` ends with how to correct the slip.
  void doubt(Column column, std::string_view topic, std::string_view message);
  /// Refuses a value that is possible, but more likely in another unit, unless the unit was stated.
  void doubt_unit(Column column, std::string_view doubt, CellUnit likely);
  /// A remedy by an option of the column, as in ", or set history.units.guarantee to percent". It is empty
  /// for a table that takes no options.
  [[nodiscard]] std::string or_set(Column column, std::string_view option, std::string_view values) const;
  /// The same by an option of the table, as in ", or set history.totals to data".
  [[nodiscard]] std::string or_set(std::string_view option, std::string_view values) const;
  /// Rises with each bad cell, so that checks which rest on it can be skipped.
  [[nodiscard]] std::size_t problem_count() const;
  /// Throws an InputError with all recorded problems, or if the table had no rows. Logs the notes.
  void finish();

 private:
  struct State;
  explicit TableReader(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

/// Equal for names that differ only in case, or in the spaces, hyphens and underscores between words.
std::string name_key(std::string_view name);

/// Whether `word` is one of `words`, which spaces separate.
bool is_among(std::string_view word, std::string_view words);

/// The sheets of an xlsx file; none for any other file.
std::vector<std::string> sheet_names(const std::filesystem::path& file);

/// Reads a date as the configuration gives it: 2026-12-31.
std::optional<Date> parse_iso_date(std::string_view text);
std::string iso_text(const Date& date);

}  // namespace backbook
