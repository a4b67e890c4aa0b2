#include "analysis/market_scenarios.hpp"
#include "cli/analysis_options.hpp"
#include "cli/scenario_options.hpp"

namespace backbook {
namespace {

ExitStatus export_scenarios(const Arguments& arguments) {
  const Scenario scenario = scenario_from(arguments);
  ProgressBar bar(!arguments.has("--quiet"));
  const std::filesystem::path folder = out_folder(arguments, scenario.name + "-scenarios");
  const analysis::MarketOutcome outcome =
      analysis::write_market_scenarios(folder, scenario, execution_from(arguments, bar));
  bar.clear();
  return conclude(arguments, outcome.checks, folder / "scenarios.csv", outcome.failed_tests);
}

const CommandRegistration scenarios_command(
    {"scenarios", "Write the market paths as a scenario file, and check their statistics",
     with_default_out("results/NAME-scenarios", with_simulation_options({scenario_argument()})),
     "backbook scenarios sharp-rise --paths 1000", export_scenarios});

}  // namespace
}  // namespace backbook
