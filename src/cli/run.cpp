// `run` and `value`: simulate a scenario and write its result folder.
#include <fmt/format.h>

#include "cli/scenario_options.hpp"
#include "output/run_files.hpp"

namespace backbook {
namespace {

ExitStatus run_scenario(const Arguments& arguments, const std::string& command) {
  const Scenario scenario = scenario_from(arguments);
  const bool quiet = arguments.has("--quiet");
  ProgressBar bar(!quiet);
  const Execution execution = execution_from(arguments, bar);
  check_memory(*scenario.model, scenario.settings, execution.threads);
  ResultFolder folder(out_folder(arguments, scenario.name));
  const Results results = run_into(folder, scenario, execution, command);
  folder.commit();
  bar.clear();
  if (!quiet) {
    print(
        {.title = fmt::format("{}{}{}\n{} paths, seed {}\n", scenario.name,
                              scenario.description.empty() ? "" : ": ", scenario.description,
                              grouped(static_cast<double>(results.paths)), scenario.settings.sampling.seed)});
    for (const Display& display : scenario.model->headline(results)) {
      print(display);
      fmt::print("\n");
    }
    fmt::print("Results are in {}\n", (folder.path() / "summary.csv").string());
  }
  const std::vector<std::string> failed = scenario.model->failed_tests(results);
  for (const std::string& test : failed) fmt::print(stderr, "Failed: {}\n", test);
  return failed.empty() ? ExitStatus::done : ExitStatus::check_failed;
}

const CommandRegistration run_command(
    {"run", "Project a scenario and write its result folder", with_simulation_options({scenario_argument()}),
     "backbook run sharp-rise --paths 100000 --set lapse.model=constant",
     [](const Arguments& arguments) { return run_scenario(arguments, "run"); }});

const CommandRegistration value_command({"value", "Value the book risk-neutrally at year 0, with its SCR",
                                         with_simulation_options({scenario_argument()}),
                                         "backbook value sharp-rise --paths 2000", [](Arguments arguments) {
                                           arguments.given["--value"];
                                           return run_scenario(arguments, "value");
                                         }});

}  // namespace
}  // namespace backbook
