#include "analysis/market_scenarios.hpp"

#include <numeric>

#include "analysis/words.hpp"
#include "output/csv.hpp"
#include "output/provenance.hpp"
#include "output/run_files.hpp"
#include "output/stopwatch.hpp"
#include "output/year_table.hpp"

namespace backbook::analysis {

MarketOutcome write_market_scenarios(const std::filesystem::path& out, const Scenario& scenario,
                                     Execution execution) {
  const Stopwatch stopwatch;
  const std::unique_ptr<Model> market = scenario.model->market_model();
  if (!market) {
    throw scenario.configuration.error(
        "model",
        "this model has no yearly market paths that a scenario file could hold; `backbook trace` "
        "shows the market of one path, and output.paths writes metrics of all");
  }
  check_memory(*market, scenario.settings, execution.threads);
  ResultFolder folder(out);
  check_tables_free(folder, *market);
  write_configuration(folder, scenario);
  const YearTable table(market->layout());
  folder.write({"scenarios.csv", table.header()});
  execution.watched.resize(market->layout().series.size());
  std::iota(execution.watched.begin(), execution.watched.end(), 0);
  execution.watcher = [&](const Block& block) {
    folder.append("scenarios.csv", table.lines(block, exact_number));
  };
  const Results results = simulate(*market, scenario.settings, execution);
  for (const Sheet& sheet : statistic_sheets(results)) folder.write(sheet);
  for (const Sheet& sheet : market->sheets(results)) folder.write(sheet);
  const std::vector<std::string> failed = market->failed_tests(results);
  write_run_record(folder, scenario,
                   {"scenarios", execution.threads, stopwatch.seconds(), {}, results.notes, failed});
  folder.commit();
  return {market->headline(results), failed};
}

}  // namespace backbook::analysis
