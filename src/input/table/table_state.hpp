// What the parts of TableReader share. table.cpp walks the rows and gathers problems, screening.cpp decides
// which rows are data, and cells.cpp reads their values.
#pragma once

#include <limits>

#include "input/table/columns.hpp"
#include "input/table/conventions.hpp"
#include "input/table/totals.hpp"

namespace backbook {

struct TableReader::State {
  /// For what is said of a whole row.
  static constexpr Column no_column = std::numeric_limits<Column>::max();

  /// Something that is said once, however many rows show it.
  struct Finding {
    int line, last_line;
    Column column;
    std::string topic, message;
    bool is_problem;
    std::size_t rows = 1;
  };
  /// The largest rate in a column that has a sign of its own, and the largest that has none.
  struct RateSizes {
    double with_sign = 0, bare = 0;
    int bare_line = 0;
  };
  struct Filter {
    Column column;
    const std::vector<std::string>* values;
    std::vector<bool> met;
    std::set<std::string> others;
  };

  State(TableSource from, const tabular::Layouts& layouts)
      : source(std::move(from)), header(tabular::find_header(source, layouts)), row{header.position.line} {}

  [[nodiscard]] Position position() const { return {header.position.file, row.line}; }
  [[nodiscard]] std::string subject(Column column) const;
  [[nodiscard]] std::string or_set(Column column, std::string_view option, std::string_view values) const;
  tabular::RawCell cell(Column column) {
    if (!columns[column].twins.empty()) compare_twins(column);
    return columns.cell(column, row);
  }
  void compare_twins(Column column);
  void problem(Column column, std::string_view message);
  void find_once(Column column, std::string_view topic, std::string_view message, bool is_problem);
  template <class Value>
  void complain(Column column, const tabular::Reading<Value>& reading) {
    if (reading.is_ambiguous) return find_once(column, "ambiguous", reading.complaint, true);
    problem(column, reading.complaint);
  }

  [[nodiscard]] std::string_view first_text() const;
  /// With its remedy. Empty for a row that looks like data.
  [[nodiscard]] std::string why_row_is_no_data(Column column) const;
  bool is_wanted();
  bool is_total();
  bool has_its_cells_in_place();
  void check_filters();
  void check_merged_cells();

  /// As written, with no problem recorded.
  tabular::Reading<double> read_number(const tabular::RawCell& written, const Range& range);
  /// Refuses what the heading says against its being this quantity, unless an option states the unit.
  void check_heading(Column column, const Range& range);
  double in_our_unit(Column column, const tabular::RawCell& written, double value, const Range& range);
  double per_policy(Column column, double amount);
  void unreadable(Column column, std::string_view expected);
  void check_rate_sizes();

  TableSource source;
  tabular::Header header;
  tabular::Row row;
  tabular::Columns columns{source, header};
  std::unique_ptr<tabular::RowStream> rows = header.body();
  tabular::DecimalMark decimal{source, header};
  tabular::DateOrder dates{source, header};
  std::vector<Filter> filters;
  std::size_t first_width = 0, rows_read = 0, bad_cells = 0;

  std::optional<tabular::RunningSums> sums;
  std::vector<Column> summed;
  tabular::RunningSums::Amounts amounts;
  std::optional<Column> group, policies;

  std::set<Column> headings_checked;
  std::set<std::string> yearly;       ///< Our names for the amounts that are per year.
  std::vector<RateSizes> rate_sizes;  ///< By column.
  std::vector<Finding> findings;
  Problems problems;
};

}  // namespace backbook
