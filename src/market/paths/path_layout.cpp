#include "market/paths/path_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "input/table/names.hpp"

namespace backbook {
namespace {

/// The number that ends a heading such as 12, t12, "Path 12" or 0,25.
std::optional<double> number_ending(std::string heading) {
  heading.erase(0, heading.find_first_of("0123456789"));
  std::replace(heading.begin(), heading.end(), ',', '.');
  return parse_number(heading);
}

/// A matrix with no column of labels. No name shows its header, so that is read as its first rows.
TableReader open_bare_matrix(TableSource source, std::vector<std::string>& headings) {
  const int header_rows = std::exchange(source.header_rows, 0);
  TableReader table(source, {});
  std::vector<Column> columns;
  for (Column place = 0; place < table.header().size(); ++place)
    columns.push_back(table.column_like("value", place));
  for (int row = 0; row < header_rows && table.next(); ++row) {
    headings.clear();
    for (const Column column : columns) headings.emplace_back(table.text(column));
  }
  return table;
}

TableReader open_paths(const PathSource& source, const std::string& variable, const PathRequest& request,
                       std::vector<std::string>& headings) {
  std::vector<std::vector<std::string>> layouts{{"path", "year"}, {"path", "month"}};
  if (is_one_variable(variable)) layouts.push_back({"path"});
  if (is_one_variable(variable) || source.rows) layouts.insert(layouts.end(), {{"year"}, {"month"}});
  for (std::vector<std::string>& layout : layouts) {
    if (variable.empty()) layout.insert(layout.end(), request.others.begin(), request.others.end());
  }
  try {
    TableReader table = TableReader::any_of(source.table, layouts);
    if (source.table.header_rows > 0) headings = table.header();
    return table;
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    if (message.find("there is no column") == std::string_view::npos) throw;
    if (source.rows && is_one_variable(variable)) return open_bare_matrix(source.table, headings);
    if (source.rows || message.find("there is no column 'path'") == std::string_view::npos) throw;
    throw InputError(fmt::format(
        "{}\nIf the file does not number its paths, {}.", message,
        source.how_to_set("rows", is_one_variable(variable)
                                      ? "paths if each row is a path, or to steps if each column is"
                                      : "steps, and each time's rows are its paths in order")));
  }
}

}  // namespace

PathLayout::PathLayout(const PathSource& source, const std::string& variable, const PathRequest& request)
    : table(open_paths(source, variable, request, headings)), paths(table.find("path")) {
  const std::optional<Column> years = table.find("year"), months = table.find("month");
  const bool has_months = months && (!years || table.is_mapped("month"));
  const CellUnit* unit = tabular::option_for(source.table.units, "year");
  by_month = has_months || (unit != nullptr && *unit == CellUnit::months);
  times = has_months ? months : years;
  if (times) time_heading = table.heading(*times);
  if (!is_one_variable(variable) ||
      (times && (paths || (source.rows && (table.find(variable) || table.find("value")))))) {
    shape = Shape::points;
  } else {
    shape = paths || (!times && source.rows == PathSource::Rows::paths) ? Shape::paths : Shape::steps;
  }
  if (source.rows && (source.rows == PathSource::Rows::paths) != (shape == Shape::paths)) {
    throw source.wrong_option("rows",
                              fmt::format("does not fit the file, in which each row is a {}; remove it",
                                          shape == Shape::paths ? "path" : "step"));
  }
  if (shape != Shape::points) number_columns(source);
}

void PathLayout::number_columns(const PathSource& source) {
  const bool are_times = shape == Shape::paths;
  const std::optional<Column> labels = are_times ? paths : times;
  const auto is_label = [&](Column place) {
    return place == labels || std::ranges::any_of(source.table.positions,
                                                  [&](const auto& entry) { return entry.second == place; });
  };
  for (Column place = 0; place < table.header().size(); ++place) {
    if (is_label(place)) continue;
    const std::optional<double> number =
        headings.empty() ? static_cast<double>(numbered.size() + 1) : number_ending(headings[place]);
    if (number && (are_times || Range::count(0, most_paths).holds(*number))) {
      if (are_times && !headings.empty() && numbered.empty()) time_heading = headings[place];
      numbered.emplace_back(table.column_like("value", place), *number);
    } else if (!labels) {
      throw InputError(
          table.position(), fmt::format("column {}", place + 1),
          fmt::format("{} does not end in the number of a {}; head the columns 1, 2, 3 and so on, or {}",
                      in_quotes(headings[place]), are_times ? "step" : "path",
                      source.how_to_set("header_rows", "0 if the file has no header")));
    }
  }
  if (!numbered.empty()) return;
  throw InputError(fmt::format(
      "{}{}", table.missing_column(are_times ? "year" : "path", "columns headed 1, 2, 3 and so on").what(),
      are_times || source.rows
          ? ""
          : "; if each year's rows are its paths in order, " + source.how_to_set("rows", "steps")));
}

}  // namespace backbook
