#include "market/path_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace backbook {
namespace {

constexpr Range step_numbers = Range::count(0, 12'000);

bool is_return(const std::string& variable) { return variable.starts_with("return_"); }

Range range_of(const std::string& variable) {
  if (variable == "deflator") return Range::number(0, 1e6).without_low();
  return is_return(variable) ? Range::rate(-1, 1000) : Range::rate(-0.5, 1);
}

std::optional<Column> spot_column(const TableReader& table, int maturity) {
  for (const int digits : {1, 2, 3}) {
    if (const std::optional<Column> column = table.find(fmt::format("spot_{:0{}}", maturity, digits)))
      return column;
  }
  return std::nullopt;
}

/// The number that ends a heading such as 12, t12 or "Path 12".
std::optional<double> number_ending(std::string_view heading) {
  return parse_number(heading.substr(std::min(heading.find_first_of("0123456789"), heading.size())));
}

TableReader open_paths(const TableSource& source, const std::string& variable, const PathRequest& request) {
  std::vector<std::vector<std::string>> layouts{{"path", "year"}, {"path", "month"}};
  if (variable.empty()) {
    for (std::vector<std::string>& layout : layouts)
      layout.insert(layout.end(), request.others.begin(), request.others.end());
  } else if (variable != "spot") {
    layouts.insert(layouts.end(), {{"path"}, {"year"}, {"month"}});
  }
  return TableReader::any_of(source, layouts);
}

}  // namespace

std::optional<int> maturity_of_variable(std::string_view name) {
  const std::optional<double> years = name.starts_with("spot_") ? parse_number(name.substr(5)) : std::nullopt;
  return years && Range::count(1, 2 * most_years).holds(*years) ? std::optional(static_cast<int>(*years))
                                                                : std::nullopt;
}

PathTable::PathTable(const TableSource& source, const std::string& variable, const PathRequest& request) {
  TableReader table = open_paths(source, variable, request);
  const std::optional<Column> paths = table.find("path"), years = table.find("year"),
                              months = table.find("month");
  const bool by_month = months && (!years || table.is_mapped("month"));
  const std::optional<Column> steps = by_month ? months : years;
  per_year_ = request.steps_per_year.value_or(by_month ? 12 : 1);
  steps_ = per_year_ * request.years;
  // No file holds more values than bytes, and a workbook hardly more than 2^24.
  const double most_values = std::max(0x1p24, static_cast<double>(std::filesystem::file_size(source.file)));
  path_numbers_ =
      Range::count(0, std::min(most_paths, std::floor(most_values / static_cast<double>(steps_))));

  std::vector<Column> columns;
  if (variable.empty() || variable == "spot") {
    for (int m = 1, reached = 0; m <= 2 * most_years; ++m) {
      const std::optional<Column> column = spot_column(table, m);
      if (!column || (reached > 0 && reached >= request.longest)) continue;
      variables_.push_back(fmt::format("spot_{}", reached = m));
      columns.push_back(*column);
    }
    if (columns.empty())
      throw InputError(table.position(), "",
                       "there are no spot rates; add columns such as spot_1 and spot_10");
    for (std::size_t i = 0; variable.empty() && i < request.others.size(); ++i)
      columns.push_back(table.column(variables_.emplace_back(request.others[i])));
  } else {
    variables_ = {variable};
    if (paths && steps) columns = {table.find(variable) ? table.column(variable) : table.column("value")};
  }
  sums_.assign(variables_.size(), 0);
  least_.assign(variables_.size(), 1);
  if (paths && steps) {
    read_rows(table, *paths, *steps, columns);
  } else {
    read_matrix(table, paths ? *paths : *steps, paths.has_value());
  }
  table.finish();
  store_.flush();
  check_complete(source);
  check_returns(source);
  seen_ = {};
  unused_columns_ = table.unused_columns();
  if (last_step_ <= steps_ || request.steps_per_year) return;
  const std::string excess =
      fmt::format("runs to {} {}, and only the first {} are used", step_name(), last_step_, steps_);
  // As months, the steps would cover the whole run. As years, they may outlast any.
  if (!by_month && last_step_ % 12 == 0 && (last_step_ >= 12 * steps_ || last_step_ > most_years)) {
    throw InputError(
        table.position(), "",
        fmt::format(
            "the file {}; set market.scenario_steps_per_year to 12 if its steps are months, or else to 1",
            excess));
  }
  source.log->note(fmt::format("{} {}", source.file.string(), excess));
}

std::string_view PathTable::step_name() const {
  return per_year_ == 1 ? "year" : per_year_ == 12 ? "month" : "step";
}

bool PathTable::claim(TableReader& table, Column column, std::uint64_t path, std::size_t step) {
  if (seen_.size() < (path + 1) * steps_) seen_.resize((path + 1) * steps_);
  last_step_ = std::max(last_step_, step);
  if (step == 0 || step > steps_) return false;
  const std::uint64_t place = path * steps_ + step - 1;
  if (seen_[place])
    table.problem(column, fmt::format("path {} has {} {} twice; keep one", path, step_name(), step));
  seen_[place] = true;
  return true;
}

void PathTable::keep(std::uint64_t path, std::size_t step, std::span<const double> values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    sums_[i] += values[i];
    least_[i] = std::min(least_[i], values[i]);
  }
  store_.write((path * steps_ + step - 1) * values.size(), values);
}

void PathTable::read_rows(TableReader& table, Column paths, Column steps,
                          const std::vector<Column>& columns) {
  std::vector<Range> ranges(columns.size());
  std::transform(variables_.begin(), variables_.end(), ranges.begin(), range_of);
  std::vector<double> values(columns.size());
  while (table.next()) {
    const std::size_t problems = table.problem_count();
    const auto path = static_cast<std::uint64_t>(table.number(paths, path_numbers_));
    const double step = table.number(steps, {Unit::count, 0, step_numbers.high});
    if (step != std::floor(step)) {
      table.problem_once(
          steps, "is not whole; count the steps 1, 2, 3 and so on, and set market.scenario_steps_per_year");
    } else if (step > 1900 && last_step_ == 0) {
      table.problem_once(steps, "looks like a calendar year; count the years of the projection from 1");
    }
    if (table.problem_count() > problems || !claim(table, steps, path, static_cast<std::size_t>(step)))
      continue;
    for (std::size_t i = 0; i < columns.size(); ++i) values[i] = table.number(columns[i], ranges[i]);
    keep(path, static_cast<std::size_t>(step), values);
  }
}

void PathTable::read_matrix(TableReader& table, Column labels, bool rows_are_paths) {
  std::vector<std::pair<Column, std::size_t>> numbered;
  for (Column place = 0; place < table.header().size(); ++place) {
    const std::optional<double> number = number_ending(table.header()[place]);
    if (number && place != labels && (rows_are_paths ? step_numbers : path_numbers_).holds(*number))
      numbered.emplace_back(table.column_like("value", place), static_cast<std::size_t>(*number));
  }
  if (numbered.empty())
    throw table.missing_column(rows_are_paths ? "year" : "path", "columns headed 1, 2, 3 and so on");
  const Range range = range_of(variables_[0]);
  while (table.next()) {
    const std::size_t problems = table.problem_count();
    const auto label =
        static_cast<std::size_t>(table.number(labels, rows_are_paths ? path_numbers_ : step_numbers));
    if (table.problem_count() > problems) continue;
    for (const auto& [column, number] : numbered) {
      const std::size_t path = rows_are_paths ? label : number, step = rows_are_paths ? number : label;
      if (claim(table, labels, path, step)) keep(path, step, std::array{table.number(column, range)});
    }
  }
}

void PathTable::check_complete(const TableSource& source) {
  const auto steps = static_cast<std::ptrdiff_t>(steps_);
  const std::uint64_t end = seen_.size() / steps_;
  if (last_step_ < steps_) {
    throw InputError(
        {source.file.string()}, "",
        fmt::format(
            "ends with {0} {1}, but every path needs the {0}s 1 to {2}; extend it, or project fewer years",
            step_name(), last_step_, steps_));
  }
  first_path_ = end == 1 || std::count(seen_.begin(), seen_.begin() + steps, true) > 0 ? 0 : 1;
  paths_ = end - first_path_;
  Problems problems;
  for (std::uint64_t path = first_path_; path < end; ++path) {
    const auto first = seen_.begin() + static_cast<std::ptrdiff_t>(path) * steps;
    const auto missing = std::find(first, first + steps, false);
    if (missing == first + steps) continue;
    problems.add({source.file.string()}, fmt::format("path {}", path),
                 std::count(first, first + steps, true) == 0
                     ? fmt::format("is missing; number the paths from 1 without gaps, and their {}s from 1",
                                   step_name())
                     : fmt::format("{0} {1} is missing; every path needs the {0}s 1 to {2}", step_name(),
                                   missing - first + 1, steps));
  }
  problems.throw_if_any();
}

/// Growth factors such as 1.05 would pass for returns of 105%.
void PathTable::check_returns(const TableSource& source) const {
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const double mean = sums_[i] / static_cast<double>(paths_ * steps_);
    if (!is_return(variables_[i]) || least_[i] <= 0 || mean < 0.7) continue;
    throw InputError({source.file.string()}, variables_[i],
                     fmt::format("averages {:.3g} and is never negative, like a growth factor or an index "
                                 "level; write a return of 5% as 0.05",
                                 mean));
  }
}

void PathTable::read(std::uint64_t path, double* values) const {
  const std::size_t width = variables_.size(), count = steps_ * width;
  if (per_year_ == 1) return store_.read((first_path_ + path) * count, count, values);
  std::vector<double> steps(count);
  store_.read((first_path_ + path) * count, count, steps.data());
  for (std::size_t i = 0; i < width; ++i) {
    const bool compounds = is_return(variables_[i]);
    for (std::size_t year = 0; year < steps_ / per_year_; ++year) {
      double growth = 1, last = 0;
      for (std::size_t step = year * per_year_; step < (year + 1) * per_year_; ++step) {
        last = steps[step * width + i];
        growth *= 1 + last;
      }
      values[year * width + i] = compounds ? growth - 1 : last;
    }
  }
}

}  // namespace backbook
