#include "analysis/trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/block_row.hpp"
#include "analysis/statistic_name.hpp"
#include "analysis/words.hpp"
#include "output/provenance.hpp"
#include "output/stopwatch.hpp"
#include "output/year_table.hpp"

namespace backbook::analysis {
namespace {

/// Runs the path's block with the Worker that `run` uses.
Sheet metrics_of_path(const Scenario& scenario, std::uint64_t path) {
  const Layout& layout = scenario.model->layout();
  const std::uint64_t first = path / block_size * block_size;
  std::vector<BlockRow> rows(layout.rows());
  const Block block{first, std::min<std::uint64_t>(block_size, scenario.settings.paths - first),
                    rows.data()->values.data()};
  scenario.model->worker()->run(block);
  const YearTable table(layout);
  Sheet sheet{"paths.csv", table.header()};
  for (const auto& [year, places] : table.series) {
    std::vector<Cell>& cells =
        sheet.rows.emplace_back(std::vector<Cell>{static_cast<double>(path + 1), year});
    cells.resize(sheet.columns.size(), not_applicable);
    for (const auto& [column, place] : places) cells[2 + column] = block.row(place)[path - first];
  }
  return sheet;
}

Display short_view(const Sheet& metrics, const Scenario& scenario) {
  constexpr std::size_t most_rows = 16, most_columns = 6;
  Display display{.columns = {"year"}, .text_columns = 0};
  std::vector<std::pair<std::size_t, Unit>> shown{{1, Unit::years}};
  for (const StatisticName& name : leading_statistics(scenario, metrics.columns.size())) {
    const std::size_t column =
        std::find(metrics.columns.begin(), metrics.columns.end(), name.metric) - metrics.columns.begin();
    if (column == metrics.columns.size() || shown.size() > most_columns) continue;
    const auto years = std::count_if(
        metrics.rows.begin(), metrics.rows.end(),
        [&](const std::vector<Cell>& row) { return !std::isnan(std::get<double>(row[column])); });
    if (years < 2 && metrics.rows.size() > 2) continue;
    display.columns.push_back(name.metric);
    shown.emplace_back(column, name.unit);
  }
  const std::size_t stride = (metrics.rows.size() + most_rows - 1) / most_rows;
  for (std::size_t row = 0; row < metrics.rows.size(); ++row) {
    if (row % stride != 0 && row + 1 < metrics.rows.size()) continue;
    display.rows.emplace_back();
    for (const auto& [column, unit] : shown)
      display.rows.back().push_back(readable(std::get<double>(metrics.rows[row][column]), unit));
  }
  return display;
}

}  // namespace

TraceOutcome write_trace(const std::filesystem::path& out, const Scenario& scenario, std::uint64_t path,
                         std::optional<int> export_year, const Execution& execution) {
  const Stopwatch stopwatch;
  check_memory(*scenario.model, {1, scenario.settings.sampling}, 1);
  ResultFolder folder(out);
  write_configuration(folder, with_settled_keys(scenario, execution));
  scenario.model->prepare(execution);
  std::vector<Sheet> sheets = scenario.model->trace(path - 1);
  sheets.push_back(metrics_of_path(scenario, path - 1));
  Display files{.columns = {"file", "rows", "columns"}};
  for (const Sheet& sheet : sheets) {
    folder.write(sheet);
    files.rows.push_back(
        {sheet.file, std::to_string(sheet.rows.size()), std::to_string(sheet.columns.size())});
  }
  if (export_year) {
    write_node(folder, scenario,
               scenario.model->export_node(path - 1, *export_year, with_absolute_paths(scenario)));
    files.footnote = fmt::format("To value year {}: backbook value {}", *export_year,
                                 (out / "node" / "scenario.yaml").string());
  }
  const std::vector<std::string> failed = scenario.model->failed_preparation();
  write_run_record(
      folder, scenario,
      {"trace", execution.threads, stopwatch.seconds(), {{"path", std::to_string(path)}}, {}, failed});
  folder.commit();
  return {{short_view(sheets.back(), scenario), files}, failed};
}

}  // namespace backbook::analysis
