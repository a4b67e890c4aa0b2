#include "output/run_files.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "output/csv.hpp"
#include "output/provenance.hpp"
#include "output/stopwatch.hpp"

namespace backbook {
namespace {

/// Streams paths.csv: a row for each path and year, and a column for each chosen metric.
void watch_paths(ResultFolder& folder, const Scenario& scenario, Execution& execution) {
  const std::vector<std::string>& metrics = scenario.settings.path_metrics;
  const std::vector<Series>& series = scenario.model->layout().series;
  std::map<double, std::vector<std::optional<std::size_t>>> rows_by_year;
  for (std::size_t column = 0; column < metrics.size(); ++column) {
    for (std::size_t i = 0; i < series.size(); ++i) {
      if (series[i].metric != metrics[column] || series[i].breakdown != Breakdown{}) continue;
      rows_by_year.try_emplace(series[i].year, metrics.size()).first->second[column] =
          execution.watched.size();
      execution.watched.push_back(i);
    }
  }
  std::vector<Cell> header{"path", "year"};
  header.insert(header.end(), metrics.begin(), metrics.end());
  folder.append("paths.csv", csv_row(header));
  execution.watcher = [&folder, rows_by_year](const Block& block) {
    std::string text;
    for (std::size_t path = 0; path < block.count; ++path) {
      for (const auto& [year, rows] : rows_by_year) {
        text += std::to_string(block.first_path + path + 1) + ',' + csv_number(year);
        for (const std::optional<std::size_t>& row : rows)
          text += ',' + (row ? csv_number(block.row(*row)[path]) : "");
        text += '\n';
      }
    }
    folder.append("paths.csv", text);
  };
}

}  // namespace

void check_tables_free(const ResultFolder& folder, const Model& model) {
  std::set<std::string> names{"run.json"};
  for (const std::vector<Series>* rows : {&model.layout().series, &model.layout().figures}) {
    for (const Series& row : *rows) names.emplace(row.breakdown.file);
  }
  for (const std::string& name : model.sheet_files()) names.insert(name);
  names.erase("");
  for (const std::string& name : names) folder.check_free(name);
}

Results run_into(ResultFolder& folder, const Scenario& scenario, Execution execution,
                 const std::string& command, std::vector<std::pair<std::string, std::string>> details) {
  const Stopwatch stopwatch;
  check_tables_free(folder, *scenario.model);
  write_configuration(folder, scenario);
  if (!scenario.settings.path_metrics.empty()) watch_paths(folder, scenario, execution);
  Results results = simulate(*scenario.model, scenario.settings, execution);
  for (const Sheet& sheet : statistic_sheets(results)) folder.write(sheet);
  for (const Sheet& sheet : scenario.model->sheets(results)) folder.write(sheet);
  write_run_record(folder, scenario,
                   {command, execution.threads, stopwatch.seconds(), std::move(details), results.notes,
                    scenario.model->failed_tests(results)});
  return results;
}

}  // namespace backbook
