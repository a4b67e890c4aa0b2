#include "input/table/table.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "input/table/cell_date.hpp"
#include "input/table/cell_number.hpp"
#include "input/table/conventions.hpp"
#include "input/table/header.hpp"

namespace backbook {
namespace {

using tabular::RawCell;

constexpr std::size_t most_table_problems = 100'000;

double value_within(const Range& range) {
  for (const double value : {1.0, 0.0, range.low, range.high}) {
    if (range.holds(value)) return value;
  }
  const double middle = (range.low + range.high) / 2;
  return range.whole ? std::floor(middle) : middle;
}

bool names_a_total(std::string_view text) {
  static const std::set<std::string> words = {
      "total",       "totals",        "grandtotal",     "subtotal", "sum",    "summe",  "gesamt",
      "gesamtsumme", "zwischensumme", "gesamtergebnis", "totaal",   "totale", "totaux", "insgesamt"};
  if (text.size() < 3 || text.size() > 20 || !tabular::is_letter(text[0])) return false;
  if (text.ends_with(':')) text.remove_suffix(1);
  return words.contains(name_key(text));
}

bool holds_number(const RawCell& cell) {
  const tabular::NumberReadings readings = tabular::read_cell_number(cell.text);
  return !cell.is_faulty() && (readings.with_point || readings.with_comma);
}

std::string fault_of(const RawCell& cell) {
  if (cell.kind == RawCell::Kind::error)
    return fmt::format("holds the error {}; correct its formula", in_quotes(cell.text));
  return fmt::format(
      "is a formula {}; recalculate the workbook in a spreadsheet program and save it, or paste values",
      cell.kind == RawCell::Kind::missing_result
          ? "with no stored result"
          : "whose stored result may be stale, as the workbook is marked for recalculation");
}

}  // namespace

struct TableReader::State {
  State(TableSource from, const tabular::Layouts& layouts)
      : source(std::move(from)), header(tabular::find_header(source, layouts)), used(header.names.size()) {
    for (Column column = 0; column < header.names.size(); ++column) {
      const std::string& name = header.names[column];
      says_percent.push_back(name.find('%') != std::string::npos);
      if (name.empty()) continue;
      columns[name_key(name)] = column;
      named_width = column + 1;
    }
    row.line = header.position.line;
  }

  [[nodiscard]] Position position() const { return {header.position.file, row.line}; }

  [[nodiscard]] std::string_view first_text() const {
    const auto first =
        std::find_if(row.cells.begin(), row.cells.end(), [](const RawCell& c) { return !c.empty(); });
    return first != row.cells.end() ? first->text : "";
  }

  /// Asked only of a row with a problem, so a wrong answer costs no more than a poor message.
  [[nodiscard]] bool looks_like_note() const {
    const auto is_value = [](const RawCell& c) { return holds_number(c) || c.kind != RawCell::Kind::text; };
    return first_text().find_first_of(" :*#`") != std::string_view::npos && row.filled() < columns.size() &&
           std::none_of(row.cells.begin(), row.cells.end(), is_value);
  }

  /// Where the whole row is no data, that is said once instead.
  void problem(Column column, std::string_view message) {
    ++bad_cells;
    const std::string name = column < named_width ? header.names[column] : "";
    if (!name.empty() && name_key(row.at(column).text) == name_key(name)) {
      problems.add(position(), "", "this row repeats the header; delete it");
    } else if (looks_like_note()) {
      problems.add(
          position(), "",
          fmt::format("{} looks like a note, not a row of data; delete it, or move it above the header",
                      in_quotes(first_text())));
    } else {
      const std::string quoted = in_quotes(name);
      problems.add(position(),
                   name.empty() ? fmt::format("column {}", column + 1) : quoted.substr(1, quoted.size() - 2),
                   message);
    }
  }

  void unreadable(Column column, std::string_view expected) {
    const RawCell cell = row.at(column);
    if (cell.is_faulty()) {
      problem(column, fault_of(cell));
    } else if (cell.empty()) {
      problem(column, fmt::format("the cell is empty; expected {}", expected));
    } else {
      problem(column, fmt::format("{} is {}; expected {}", in_quotes(cell.text),
                                  cell.kind == RawCell::Kind::date ? "formatted as a date" : "not understood",
                                  expected));
    }
  }

  /// Whether an unquoted separator has split a cell, so that the cells after it stand in the wrong columns.
  [[nodiscard]] bool overflows() const {
    if (header.separator == 0 || row.cells.size() <= named_width) return false;
    const auto digit_at = [&](Column column, bool at_end) {
      const std::string_view text = row.cells[column].text;
      return !text.empty() && tabular::is_digit(at_end ? text.back() : text.front());
    };
    const bool longer_than_others =
        rows_read > 1 && row.cells.size() > std::max(first_width, header.names.size());
    for (Column column = 1; column < row.cells.size(); ++column) {
      if (column >= header.names.size() && !row.cells[column].empty()) return true;
      const bool split_number =
          header.separator == ',' && digit_at(column - 1, true) && digit_at(column, false);
      if (split_number && (column >= named_width || longer_than_others)) return true;
    }
    return false;
  }

  /// Records why the row is no data, if it is not.
  bool accept_row() {
    if (++rows_read == 1) first_width = row.cells.size();
    if (!keeps_totals && names_a_total(first_text())) {
      problems.add(
          position(), "",
          fmt::format(
              "{} looks like a totals row, which would count twice; delete it, or reword it if it is data",
              in_quotes(first_text())));
      return false;
    }
    if (overflows()) {
      problems.add(position(), "",
                   fmt::format("the row has {} cells and the header {}; name every column, and put quotes "
                               "around a cell that holds {}",
                               row.cells.size(), named_width,
                               header.separator == ',' ? "a comma, as in \"0,03\"" : "the separator"));
      return false;
    }
    return true;
  }

  std::optional<double> read_number(Column column, const Range& range) {
    const RawCell cell = row.at(column);
    if (cell.is_number() || cell.kind == RawCell::Kind::text) {
      if (const auto value = tabular::read_plain_number(cell.text, cell.is_number() ? '.' : decimal.known()))
        return value;
    }
    tabular::Reading<double> reading;
    if (cell.is_number()) reading.value = parse_number(cell.text);
    if (cell.kind == RawCell::Kind::text) reading = decimal.read(cell.text, row.line, range, used);
    if (!reading.complaint.empty()) {
      problem(column, reading.complaint);
    } else if (!reading.value) {
      unreadable(column, range.text());
    }
    return reading.value;
  }

  void check_merged_cells() {
    for (const tabular::MergedCells& cells : rows->merged) {
      if (cells.first_line <= header.position.line || cells.first_line >= std::min(cells.last_line, row.line))
        continue;
      if (cells.first_column >= used.size() || !used[cells.first_column]) continue;
      problems.add(
          {header.position.file, cells.first_line}, "",
          fmt::format("the cells of {} are merged down to row {}; unmerge them, and give each row its value",
                      in_quotes(header.names[cells.first_column]), cells.last_line));
    }
  }

  void check_mapping() {
    for (const auto& [ours, theirs] : source.columns) {
      const std::string key = fmt::format("{}.columns.{}", source.key, ours), our_key = name_key(ours);
      if (std::none_of(asked.begin(), asked.end(),
                       [&](const std::string& name) { return name_key(name) == our_key; })) {
        problems.add(source.position, key,
                     "this table has no such column; " + suggest(ours, {asked.begin(), asked.end()}));
      } else if (!columns.contains(name_key(theirs))) {
        problems.add(source.position, key,
                     fmt::format("{} has no column {}; {}", header.position.file, in_quotes(theirs),
                                 suggest(theirs, header.names)));
      }
    }
  }

  TableSource source;
  tabular::Header header;
  std::vector<bool> used, says_percent;
  std::map<std::string, Column> columns;  ///< By name_key.
  std::set<std::string> asked;            ///< Our names.
  std::size_t named_width = 0, first_width = 0, rows_read = 0, bad_cells = 0;
  std::unique_ptr<tabular::RowStream> rows = header.body();
  tabular::Row row;
  tabular::DecimalMark decimal{source, header};
  tabular::DateOrder dates{source, header};
  Problems problems;
  bool keeps_totals = false;
};

TableReader::TableReader(std::unique_ptr<State> state) : state_(std::move(state)) {}

TableReader::TableReader(const TableSource& source, const std::vector<std::string>& required)
    : TableReader(any_of(source, {required})) {}

TableReader TableReader::any_of(const TableSource& source,
                                const std::vector<std::vector<std::string>>& layouts) {
  TableReader table(std::make_unique<State>(source, layouts));
  for (const std::vector<std::string>& required : layouts) {
    for (const std::string& name : required) static_cast<void>(table.find(name));
  }
  return table;
}

TableReader::TableReader(TableReader&&) noexcept = default;
TableReader& TableReader::operator=(TableReader&&) noexcept = default;
TableReader::~TableReader() = default;

const std::vector<std::string>& TableReader::header() const { return state_->header.names; }

std::optional<Column> TableReader::find(std::string_view name) const {
  state_->asked.emplace(name);
  const auto found = state_->columns.find(name_key(tabular::their_name(state_->source, name)));
  if (found == state_->columns.end()) return std::nullopt;
  state_->used[found->second] = true;
  return found->second;
}

Column TableReader::column(std::string_view name) const {
  if (const std::optional<Column> found = find(name)) return *found;
  throw InputError(
      state_->header.position, "",
      fmt::format("there is no column {}; {}", in_quotes(tabular::their_name(state_->source, name)),
                  tabular::how_to_name_column(state_->source, name)));
}

std::vector<std::string> TableReader::unused_columns() const {
  std::vector<std::string> names;
  for (Column column = 0; column < header().size(); ++column) {
    if (!state_->used[column] && !header()[column].empty()) names.push_back(header()[column]);
  }
  return names;
}

void TableReader::keep_totals() { state_->keeps_totals = true; }

bool TableReader::next() {
  State& state = *state_;
  do {
    if (state.problems.count() >= most_table_problems) state.problems.throw_if_any();
    try {
      if (!state.rows->next(state.row)) return false;
    } catch (const InputError& error) {
      state.problems.add(error);
      state.problems.throw_if_any();
    }
  } while (!state.accept_row());
  return true;
}

Position TableReader::position() const { return state_->position(); }

std::string_view TableReader::text(Column column) const {
  const RawCell cell = state_->row.at(column);
  if (cell.is_faulty()) state_->problem(column, fault_of(cell));
  return cell.text;
}

double TableReader::number(Column column, const Range& range) {
  const std::optional<double> value = state_->read_number(column, range);
  if (!value) return value_within(range);
  const RawCell cell = state_->row.at(column);
  if (!range.holds(*value)) {
    problem(column, range.complaint(cell.is_number() ? fmt::format("{}", *value) : cell.text, value));
    return value_within(range);
  }
  if (range.unit == Unit::rate && state_->says_percent[column] && *value != 0 && !has_rate_unit(column)) {
    problem(column,
            fmt::format(
                "{} has no % sign, though the header has; add it, or give decimals under a header without it",
                cell.text));
  }
  return *value;
}

std::optional<double> TableReader::optional_number(std::optional<Column> column, const Range& range) {
  if (!column || state_->row.at(*column).empty()) return std::nullopt;
  return number(*column, range);
}

bool TableReader::is_number(Column column) const { return holds_number(state_->row.at(column)); }

bool TableReader::has_rate_unit(Column column) const {
  const RawCell cell = state_->row.at(column);
  return cell.kind == RawCell::Kind::percentage || cell.text.find_first_of("%b") != std::string_view::npos;
}

bool TableReader::is_date(Column column) const {
  return tabular::read_cell_date(state_->row.at(column).text).has_value();
}

std::optional<Date> TableReader::date(Column column, std::optional<int> first_year) {
  const RawCell cell = state_->row.at(column);
  tabular::Reading<Date> reading;
  if (!cell.is_faulty()) reading = state_->dates.read(cell.text, state_->row.line, column, first_year);
  if (!reading.complaint.empty()) {
    problem(column, reading.complaint);
  } else if (!reading.value) {
    state_->unreadable(column, "a date such as 2030-12-31");
  }
  return reading.value;
}

void TableReader::problem(Column column, std::string_view message) { state_->problem(column, message); }

std::size_t TableReader::problem_count() const { return state_->bad_cells; }

void TableReader::finish() {
  state_->check_mapping();
  state_->check_merged_cells();
  if (state_->rows_read == 0) {
    state_->problems.add(state_->header.position, "", "there are no rows below the header; add at least one");
  }
  state_->problems.throw_if_any();
}

}  // namespace backbook
