// The parts of TableReader that decide whether a row is data.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/table/cell_number.hpp"
#include "input/table/table_state.hpp"

namespace backbook {

bool TableReader::State::is_wanted() {
  constexpr std::size_t most_listed = 10;
  for (Filter& filter : filters) {
    const tabular::RawCell written = cell(filter.column);
    if (written.is_faulty()) unreadable(filter.column, "a value");
    const std::string_view text = written.text;
    const auto found =
        std::find_if(filter.values->begin(), filter.values->end(),
                     [&](const std::string& value) { return tabular::is_same_value(value, text); });
    if (found == filter.values->end()) {
      if (filter.others.size() < most_listed) filter.others.insert(in_quotes(text));
      return false;
    }
    filter.met[found - filter.values->begin()] = true;
  }
  return true;
}

void TableReader::State::check_filters() {
  for (const Filter& filter : filters) {
    const auto unmet = std::find(filter.met.begin(), filter.met.end(), false);
    if (unmet == filter.met.end()) continue;
    throw InputError(
        source.position, fmt::format("{}.only.{}", source.key, columns[filter.column].ours),
        fmt::format("no row of {} has {}; name one of its values, such as {}", header.position.file,
                    in_quotes((*filter.values)[unmet - filter.met.begin()]), fmt::join(filter.others, ", ")));
  }
}

bool TableReader::State::is_total() {
  if (source.totals == TableSource::Totals::data) return false;
  for (std::size_t i = 0; i < summed.size(); ++i) {
    const tabular::RawCell written = columns.cell(summed[i], row);
    amounts[i] = written.is_stated ? std::nullopt : read_number(written, Range::amount()).value;
  }
  const bool is_named = tabular::names_a_total(first_text());
  const std::string_view own_group = group ? columns.cell(*group, row).text : "";
  const auto match = sums && !is_named ? sums->match(row, amounts, own_group) : std::nullopt;
  if (!is_named && !match) {
    if (sums) sums->add(row, amounts, own_group);
    return false;
  }
  if (sums) sums->pass_total();
  const std::string sign =
      match ? fmt::format("the row is the sum of rows {} to {}", match->first_line, match->last_line) : "";
  if (source.totals == TableSource::Totals::refuse) {
    problems.add(position(), "",
                 fmt::format("{} looks like a totals row, which would count twice{}; delete it{}",
                             in_quotes(first_text()), match ? ", as " + sign : "",
                             tabular::or_set(source, "totals", "leave_out, or to data if it is no total")));
  } else if (match && !match->is_certain) {
    find_once(no_column, "sum", sign + ", and is left out as a total", false);
  }
  return true;
}

/// An unquoted separator splits a cell, and in a table aligned with spaces an empty cell cannot be seen. The
/// cells after it then stand in the wrong columns.
bool TableReader::State::has_its_cells_in_place() {
  const std::size_t width = std::max(header.names.size(), columns.width());
  const auto refuse = [&](const std::string& cause, std::string_view remedy) {
    problems.add(position(), "", fmt::format("{}; {}", cause, remedy));
    return false;
  };
  const auto counts = [&] {
    return fmt::format("the row has {} cells and the header {}", row.cells.size(), width);
  };
  if (header.is_aligned() && row.cells.size() != width)
    return refuse(counts(), "where spaces separate the columns, fill every cell and delete any footnote");
  if (header.separator == 0 || row.cells.size() <= columns.width()) return true;
  const std::string_view remedy =
      header.separator == ','
          ? "name every column, and put quotes around a cell that holds a comma, as in \"0,03\""
          : "name every column, and put quotes around a cell that holds the separator";
  const bool longer_than_others = rows_read > 1 && row.cells.size() > std::max(first_width, width);
  for (std::size_t place = 1; place < row.cells.size(); ++place) {
    if (place >= width && !row.cells[place].empty()) return refuse(counts(), remedy);
    if (header.separator != ',' || (place < columns.width() && !longer_than_others)) continue;
    const std::string_view left = row.cells[place - 1].text, right = row.cells[place].text;
    const std::string joined = fmt::format("{},{}", left, right);
    if (left.empty() || right.empty() || !tabular::holds_number({joined})) continue;
    return refuse(
        longer_than_others
            ? counts()
            : fmt::format("column {} has no name, and may hold the end of the number {}", place + 1, joined),
        remedy);
  }
  return true;
}

void TableReader::State::check_merged_cells() {
  for (const tabular::MergedCells& cells : rows->merged) {
    if (cells.first_line <= header.position.line || cells.first_line >= std::min(cells.last_line, row.line))
      continue;
    if (cells.first_column >= header.names.size() || !columns.used()[cells.first_column]) continue;
    problems.add(
        {header.position.file, cells.first_line}, "",
        fmt::format("the cells of {} are merged down to row {}; unmerge them, and give each row its value",
                    in_quotes(header.names[cells.first_column]), cells.last_line));
  }
}

}  // namespace backbook
