#include "report/solution.hpp"

#include <fmt/format.h>

#include <cmath>

namespace backbook::report {
namespace {

/// METRIC@YEAR.STAT
void read_statistic(const std::string& name, Solution& solution) {
  const std::size_t at = name.find('@'), dot = name.ends_with(".mean") ? name.rfind('.') : name.rfind(".p");
  if (at == std::string::npos || dot == std::string::npos || dot < at) return;
  solution.metric = name.substr(0, at);
  solution.year = parse_number(name.substr(at + 1, dot - at - 1)).value_or(0);
  solution.percentile = parse_number(name.substr(dot + 2));
}

std::string noun_of(const Solution& solution) {
  return solution.metric.empty() ? "statistic solved for" : in_words(solution.metric);
}

}  // namespace

std::string Solution::statistic(const std::string& noun, bool of_paths) const {
  if (!percentile) return (of_paths && !metric.empty() ? "the mean " : "the ") + noun;
  return *percentile == 50 ? "the median " + noun
                           : fmt::format("the {} percentile of the {}", ordinal(*percentile), noun);
}

std::string Solution::outcome(const std::string& when, const std::string& condition) const {
  const std::string aim = shown(target, form, 3), reached = shown(achieved, form, 3);
  if (!is_found)
    return fmt::format("does not reach {} {} in the range that was searched; it comes nearest, at {}, if {}",
                       aim, when, reached, condition);
  if (std::abs(achieved - target) <= 1e-3 * std::abs(target) || reached == aim)
    return fmt::format("reaches {} {} if {}", aim, when, condition);
  return fmt::format("steps past {} to {} {} if {}", aim, reached, when, condition);
}

Solution read_solution(const Folder& folder) {
  const auto recorded = [&](const std::string& name) {
    return parse_number(folder.entry(name)).value_or(not_applicable);
  };
  Solution solution{.varied = {folder.entry("key")},
                    .form = folder.entry("statistic_unit") == name_of(Unit::rate)     ? Form::percent
                            : folder.entry("statistic_unit") == name_of(Unit::amount) ? Form::amount
                                                                                      : Form::number,
                    .target = recorded("target")};
  read_statistic(folder.entry("statistic"), solution);
  TableReader search = open_result_file(folder.path / "search.csv", {"value", "achieved"});
  while (search.next()) {
    const double value = search.number(search.column("value"), Range::number(-1e300, 1e300));
    const double achieved = solution.tried[value] = number_cell(search, search.column("achieved"));
    if (std::abs(achieved - solution.target) >= std::abs(solution.achieved - solution.target)) continue;
    solution.value = value;
    solution.achieved = achieved;
  }
  search.finish();
  if (folder.has("solution.csv")) {
    TableReader table = open_result_file(folder.path / "solution.csv", {"key", "value", "achieved"});
    solution.is_found = table.next();
    if (solution.is_found) {
      solution.varied.title = text_cell(table, table.column("key"));
      solution.value = number_cell(table, table.column("value"));
      solution.achieved = number_cell(table, table.column("achieved"));
    }
    table.finish();
  }
  if (std::isnan(solution.target)) solution.target = solution.achieved;
  solution.varied.form = folder.form_of(solution.varied.title);
  return solution;
}

std::string tell(const Folder& folder, const Solution& solution) {
  if (const auto own_words = subject_of(folder).tell) return own_words(folder, solution);
  const std::string condition =
      fmt::format("{} is {}", solution.varied.title, shown(solution.value, solution.varied.form));
  return fmt::format("{} {}.", as_heading(solution.statistic(noun_of(solution), true)),
                     solution.outcome("in " + Units{}.year(solution.year), condition));
}

Chart search_chart(const Solution& solution) {
  LineChart chart{.x_axis = solution.varied,
                  .y_axis = {as_heading(noun_of(solution)), solution.form},
                  .lines = {{"Runs of the search"}},
                  .threshold = Threshold{solution.target, "Target"},
                  .dots = true};
  for (const auto& [value, response] : solution.tried) {
    chart.x.push_back(value);
    chart.lines[0].values.push_back(response);
  }
  return draw({"search", "The search", "All runs use the same random draws."}, chart);
}

}  // namespace backbook::report
