#include "output/run_files.hpp"

#include <set>

#include "output/csv.hpp"
#include "output/provenance.hpp"
#include "output/stopwatch.hpp"
#include "output/year_table.hpp"

namespace backbook {
namespace {

/// Streams paths.csv: a row for each path and year, and a column for each chosen metric.
void watch_paths(ResultFolder& folder, const Scenario& scenario, Execution& execution) {
  YearTable table(scenario.model->layout(), scenario.settings.path_metrics);
  // The watcher's blocks have only the rows that it asks for.
  for (auto& [year, places] : table.series) {
    for (auto& [column, place] : places) {
      execution.watched.push_back(place);
      place = execution.watched.size() - 1;
    }
  }
  const std::vector<std::string> header = table.header();
  folder.append("paths.csv", csv_row({header.begin(), header.end()}));
  execution.watcher = [&folder, table](const Block& block) {
    folder.append("paths.csv", table.lines(block, csv_number));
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
  const Scenario settled = with_settled_keys(scenario, execution);
  write_configuration(folder, settled);
  if (!scenario.settings.path_metrics.empty()) watch_paths(folder, scenario, execution);
  Results results = simulate(*scenario.model, scenario.settings, execution);
  for (const Sheet& sheet : statistic_sheets(results)) folder.write(sheet);
  for (const Sheet& sheet : scenario.model->sheets(results)) folder.write(sheet);
  write_run_record(folder, settled,
                   {command, execution.threads, stopwatch.seconds(), std::move(details), results.notes,
                    scenario.model->failed_tests(results)});
  return results;
}

}  // namespace backbook
