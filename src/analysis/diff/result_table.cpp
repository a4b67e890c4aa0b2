#include "analysis/diff/result_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "analysis/words.hpp"
#include "output/csv.hpp"

namespace backbook::analysis {
namespace {

/// Columns that identify rows wherever they appear.
constexpr std::array usual_keys{"case", "measure", "metric", "path", "year", "month", "cohort", "key", "run"};

/// What marks the header row. Failing these, it is the row with the most words.
const std::vector<std::vector<std::string>> headers{
    {std::string("metric"), "year"}, {std::string("path"), "year"}, {}};

std::string column_name(const std::string& heading) {
  std::string name = folded(heading.starts_with('\'') ? heading.substr(1) : heading), with_point = name;
  std::replace(with_point.begin(), with_point.end(), ',', '.');
  return percentile_level(with_point) ? 'p' + csv_number(100 * *percentile_level(with_point)) : name;
}

Value value_of(TableReader& reader, Column column) {
  constexpr double largest = std::numeric_limits<double>::max();
  if (reader.is_number(column)) return {reader.number(column, Range::number(-largest, largest))};
  // A spreadsheet may drop the apostrophe that keeps text from being a formula, and writes TRUE for true.
  const std::string_view text = reader.text(column).substr(reader.text(column).starts_with('\'') ? 1 : 0);
  return {.text = text == "TRUE" || text == "FALSE" ? folded(text) : std::string(text)};
}

bool is_usual_key(const std::string& column) {
  return std::count(usual_keys.begin(), usual_keys.end(), column) > 0;
}

bool is_statistic(const std::string& column) {
  return column == "count" || column == "mean" || column == "std_error" || percentile_level(column);
}

/// Whether the column stands before `metric`, or among the columns of text that open the first row.
bool leads(const ResultTable& table, const std::string& name) {
  const Column column = *table.find(name);
  if (const std::optional<Column> metric = table.find("metric"); metric && column < *metric) return true;
  for (Column i = 0; table.peek() && i <= column; ++i) {
    if (!is_usual_key(table.columns()[i]) && table.peek()->values[i].text.empty()) return false;
  }
  return table.peek().has_value();
}

}  // namespace

bool Value::is_number() const { return !std::isnan(number); }

std::string Value::shown() const {
  return is_number() ? csv_number(number) : text.empty() ? "(empty)" : text;
}

ResultTable::ResultTable(const TableSource& source)
    : file_(source.file.string()), reader_(TableReader::any_of(source, headers)) {
  for (const std::string& heading : reader_.header()) {
    columns_.push_back(column_name(heading));
  }
  reader_.refuse_repeated_names();
  reader_.keep_totals();
  read_ahead();
}

std::optional<Column> ResultTable::find(const std::string& name) const {
  const auto found = std::find(columns_.begin(), columns_.end(), name);
  return found != columns_.end() ? std::optional<Column>(found - columns_.begin()) : std::nullopt;
}

std::optional<Row> ResultTable::next() {
  if (!ahead_) return std::nullopt;
  std::optional<Row> row = std::exchange(ahead_, std::nullopt);
  read_ahead();
  if (!ahead_) reader_.finish();
  return row;
}

void ResultTable::read_ahead() {
  if (!reader_.next()) return;
  ahead_ = Row{reader_.position().line};
  for (Column column = 0; column < columns_.size(); ++column)
    ahead_->values.push_back(columns_[column].empty() ? Value{} : value_of(reader_, column));
}

std::optional<double> percentile_level(const std::string& column) {
  if (!column.starts_with('p') || column.find_first_not_of("0123456789.", 1) != std::string::npos)
    return std::nullopt;
  return parse_number(column.substr(1) + '%');
}

std::vector<std::string> key_columns(const ResultTable& a, const ResultTable& b) {
  std::vector<std::string> keys;
  for (const std::string& name : a.columns()) {
    if (name.empty() || !b.find(name) || is_statistic(name)) continue;
    const bool curve = name == "maturity" && a.find("spot_rate");
    if (is_usual_key(name) || curve || leads(a, name) || leads(b, name)) keys.push_back(name);
  }
  if (keys.empty() && !a.columns().empty() && !a.columns().front().empty() && b.find(a.columns().front()))
    keys.push_back(a.columns().front());
  return keys;
}

}  // namespace backbook::analysis
