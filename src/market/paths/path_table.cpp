#include "market/paths/path_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace backbook {
namespace {

std::optional<std::string> spot_column_name(const TableReader& table, int maturity) {
  for (const int digits : {1, 2, 3}) {
    if (std::string name = fmt::format("spot_{:0{}}", maturity, digits); table.find(name)) return name;
  }
  return std::nullopt;
}

}  // namespace

PathTable::PathTable(PathSource source, const std::string& variable, const PathRequest& request)
    : source_(std::move(source)),
      axis_(PathLayout(source_, variable, request), source_, request),
      steps_(axis_.steps_per_year() * request.years),
      first_kept_(source_.returns == PathSource::Returns::levels && !source_.opening_level ? 0 : 1),
      kept_(steps_ + 1 - first_kept_) {
  // No file holds more values than bytes, and a workbook hardly more than 2^24.
  const double most_values =
      std::max(0x1p24, static_cast<double>(std::filesystem::file_size(source_.table.file)));
  path_numbers_ = Range::count(0, std::min(most_paths, std::floor(most_values / static_cast<double>(kept_))));

  PathLayout layout(source_, variable, request);
  const Position header = layout.table.position();
  const std::vector<Column> columns = find_variables(layout, variable, request);
  check_options_apply();
  row_.resize(variables_.size());
  if (layout.shape == PathLayout::Shape::points) {
    read_points(layout, columns);
  } else {
    read_matrix(layout);
  }
  // What a whole column holds comes before the faults of its cells, which may follow from that.
  for (const PathVariable& one : variables_) one.check_sizes();
  layout.table.finish();
  for (const PathVariable& one : variables_) one.check_first_step(layout.counts_times());
  store_.flush();
  check_complete();
  check_excess(header);
  seen_ = {};
  unused_columns_ = layout.table.unused_columns();
}

std::vector<Column> PathTable::find_variables(PathLayout& layout, const std::string& variable,
                                              const PathRequest& request) {
  const TableReader& table = layout.table;
  std::vector<Column> columns;
  const auto add = [&](const std::string& name, const std::string& ours) {
    const bool has_column = layout.shape == PathLayout::Shape::points;
    if (has_column) columns.push_back(table.column(ours));
    names_.push_back(name);
    variables_.emplace_back(source_, name, ours, has_column ? table.heading(columns.back()) : "",
                            table.position());
  };
  if (is_one_variable(variable)) {
    add(variable, layout.shape == PathLayout::Shape::points && table.find(variable) ? variable : "value");
    return columns;
  }
  for (int m = 1, reached = 0; m <= 2 * most_years; ++m) {
    const std::optional<std::string> ours = spot_column_name(table, m);
    if (!ours || (reached > 0 && reached >= request.longest)) continue;
    reached = m;
    add(fmt::format("spot_{}", m), *ours);
  }
  if (columns.empty())
    throw InputError(table.position(), "", "there are no spot rates; add columns such as spot_1 and spot_10");
  for (std::size_t i = 0; variable.empty() && i < request.others.size(); ++i)
    add(request.others[i], request.others[i]);
  return columns;
}

void PathTable::check_options_apply() const {
  if ((source_.spots || source_.compounding) && std::ranges::none_of(variables_, &PathVariable::is_spot)) {
    throw source_.wrong_option(source_.spots ? "spots" : "compounding",
                               "applies to spot rates, and this file gives none; remove it, and for log "
                               "returns set `returns` to log");
  }
  if (source_.returns && std::ranges::none_of(variables_, &PathVariable::is_return))
    throw source_.wrong_option("returns", "no returns are read from this file; remove it");
}

std::optional<std::size_t> PathTable::step_at(TableReader& table, Column column, double time) const {
  const std::optional<std::size_t> step = axis_.step_of(time);
  if (!step)
    table.problem_once(column, "lies between the steps of the other rows; give equal steps throughout");
  return step;
}

void PathTable::take(TableReader& table, Column label, std::uint64_t path, std::size_t step,
                     std::span<const Column> columns) {
  if (static_cast<double>(path) > path_numbers_.high) {
    return table.problem_once(
        label, "paths", fmt::format("path {} is more than the file can fill; number them from 1", path));
  }
  if (seen_.size() < (path + 1) * kept_) seen_.resize((path + 1) * kept_);
  earliest_step_ = std::min(earliest_step_, step);
  last_step_ = std::max(last_step_, step);
  for (std::size_t i = 0; i < columns.size(); ++i) variables_[i].watch(table, columns[i], step);
  if (step < first_kept_ || step > steps_) return;
  const std::uint64_t place = path * kept_ + step - first_kept_;
  if (seen_[place])
    table.problem(label, fmt::format("path {} has {} {} twice; keep one", path, axis_.step_name(), step));
  seen_[place] = true;
  for (std::size_t i = 0; i < columns.size(); ++i)
    row_[i] = step > 0 || variables_[i].is_level() ? variables_[i].read(table, columns[i]) : 0;
  store_.write(place * row_.size(), row_);
}

/// Where paths have no numbers, the rows of each time are its paths in order.
void PathTable::read_points(PathLayout& layout, const std::vector<Column>& columns) {
  TableReader& table = layout.table;
  std::map<std::size_t, std::uint64_t> rows_of_step;
  while (table.next()) {
    const std::size_t problems = table.problem_count();
    const auto path =
        static_cast<std::uint64_t>(layout.paths ? table.number(*layout.paths, path_numbers_) : 0);
    const double time = table.number(*layout.times, TimeAxis::times);
    if (table.problem_count() > problems) continue;
    if (const std::optional<std::size_t> step = step_at(table, *layout.times, time))
      take(table, *layout.times, layout.paths ? path : ++rows_of_step[*step], *step, columns);
  }
}

void PathTable::read_matrix(PathLayout& layout) {
  TableReader& table = layout.table;
  const bool rows_are_paths = layout.shape == PathLayout::Shape::paths;
  const std::optional<Column> labels = rows_are_paths ? layout.paths : layout.times;
  const Column leftmost = layout.numbered.front().first;
  double rows = 0, rows_numbered = 0, first_number = 0;
  while (table.next()) {
    const std::size_t problems = table.problem_count();
    ++rows;
    const double label =
        labels ? table.number(*labels, rows_are_paths ? path_numbers_ : TimeAxis::times) : rows;
    if (table.problem_count() > problems) continue;
    const double number = table.number_as_written(leftmost).value_or(-1);
    if (rows == 1) first_number = number;
    rows_numbered += number == first_number + rows - 1 ? 1 : 0;
    for (const auto& [column, own] : layout.numbered) {
      // With no header to go by, a text even among the steps that are not needed shows a wrong separator.
      if (rows == 1 && layout.headings.empty() && !table.text(column).empty() && !table.is_number(column))
        table.problem_once(
            column, "text",
            in_quotes(table.text(column)) + " is no number; give the file a header, or decimal points");
      const double time = rows_are_paths ? own : label;
      if (const std::optional<std::size_t> step = step_at(table, labels.value_or(column), time)) {
        take(table, labels.value_or(column), static_cast<std::uint64_t>(rows_are_paths ? label : own), *step,
             std::array{column});
      }
    }
  }
  if (labels || rows < 2 || rows_numbered < rows) return;
  throw InputError(
      {source_.table.file.string()}, "column 1",
      fmt::format("counts the rows, so it holds no values; {}",
                  source_.how_to_set(rows_are_paths ? "positions.path" : "positions.year", "1")));
}

void PathTable::check_complete() {
  const Position file{source_.table.file.string()};
  const std::string_view step = axis_.step_name();
  if (first_kept_ == 0 && earliest_step_ == 1) {
    throw InputError(
        file, "",
        fmt::format("has no level for year 0; {}, or first_step to 0 if the earliest figures are for it",
                    source_.how_to_set("opening_level", "that level")));
  }
  if (source_.opening_level && earliest_step_ == 0)
    throw source_.wrong_option("opening_level", "the file has its own levels for year 0; remove it");
  if (last_step_ < steps_ || earliest_step_ > 1) {
    const bool is_short = last_step_ < steps_;
    throw InputError(
        file, "",
        fmt::format("{0} with {1} {2}, but every path needs the {1}s 1 to {3}; extend it, or {4}",
                    is_short ? "ends" : "starts", step, is_short ? last_step_ : earliest_step_, steps_,
                    is_short ? "project fewer years"
                             : source_.how_to_set("first_step", "1 if that is the first step")));
  }
  const auto kept = static_cast<std::ptrdiff_t>(kept_);
  const std::uint64_t end = seen_.size() / kept_;
  first_path_ = end == 1 || std::count(seen_.begin(), seen_.begin() + kept, true) > 0 ? 0 : 1;
  paths_ = end - first_path_;
  Problems problems;
  for (std::uint64_t path = first_path_; path < end; ++path) {
    const auto first = seen_.begin() + static_cast<std::ptrdiff_t>(path) * kept;
    const auto missing = std::find(first, first + kept, false);
    if (missing == first + kept) continue;
    problems.add(file, fmt::format("path {}", path),
                 std::count(first, first + kept, true) == 0
                     ? "is missing; number the paths from 1 without gaps"
                     : fmt::format("{0} {1} is missing; every path needs the {0}s {2} to {3}", step,
                                   missing - first + first_kept_, first_kept_, steps_));
  }
  problems.throw_if_any();
}

void PathTable::check_excess(const Position& header) const {
  if (last_step_ <= steps_ || axis_.has_stated_steps()) return;
  const std::string excess =
      fmt::format("runs to {} {}, and only the first {} are used", axis_.step_name(), last_step_, steps_);
  // As months, the steps would cover the whole run. As years, they may outlast any.
  if (!axis_.knows_step_length() && last_step_ % 12 == 0 &&
      (last_step_ >= 12 * steps_ || last_step_ > most_years)) {
    throw InputError(
        header, "",
        fmt::format(
            "the file {}; set market.scenario_steps_per_year to 12 if its steps are months, or else to 1",
            excess));
  }
  source_.table.log->note(fmt::format("{} {}", source_.table.file.string(), excess));
}

void PathTable::read(std::uint64_t path, double* values) const {
  const std::size_t width = variables_.size(), count = kept_ * width, per_year = axis_.steps_per_year();
  if (per_year == 1 && source_.returns != PathSource::Returns::levels)
    return store_.read((first_path_ + path) * count, count, values);
  std::vector<double> steps((steps_ + 1) * width, source_.opening_level.value_or(0));
  store_.read((first_path_ + path) * count, count, &steps[first_kept_ * width]);
  for (std::size_t i = 0; i < width; ++i) {
    const auto at = [&](std::size_t step) { return steps[step * width + i]; };
    for (std::size_t start = 0; start < steps_; start += per_year) {
      double value = at(start + per_year);
      if (variables_[i].is_level()) {
        value = value / at(start) - 1;
      } else if (variables_[i].is_return() && per_year > 1) {
        double growth = 1;
        for (std::size_t step = start + 1; step <= start + per_year; ++step) growth *= 1 + at(step);
        value = growth - 1;
      }
      values[start / per_year * width + i] = value;
    }
  }
}

}  // namespace backbook
