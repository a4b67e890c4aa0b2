#include "analysis/solve/solve.hpp"

#include <fmt/format.h>

#include "cli/analysis_options.hpp"
#include "cli/scenario_options.hpp"

namespace backbook {
namespace {

ExitStatus solve_scenario(const Arguments& arguments) {
  if (!arguments.has("--vary") || !arguments.has("--until"))
    throw InputError("solve needs --vary KEY=LOW:HIGH and --until METRIC@YEAR.STAT=VALUE");
  const Layers base = read_layers(*arguments.one("SCENARIO"), overrides_from(arguments));
  const analysis::ReverseStressTest test(base, *arguments.one("--vary"), *arguments.one("--until"));
  print_notes(test.notes());
  ProgressBar bar(!arguments.has("--quiet"));
  const std::filesystem::path folder = out_folder(arguments, base.name + "-solve");
  const analysis::ReverseStressTest::Outcome outcome = test.run(folder, execution_from(arguments, bar));
  bar.clear();
  print_notes(outcome.warnings);
  if (outcome.solved)
    return conclude(arguments, {{outcome.answer}}, folder / "solution.csv", outcome.failed_tests);
  fmt::print(stderr, "{} They are in {}\n", outcome.answer, (folder / "search.csv").string());
  return ExitStatus::check_failed;
}

const CommandRegistration solve_command(
    {"solve", "Find the value of a key at which a result meets a target (a reverse stress test)",
     with_default_out("results/NAME-solve",
                      with_simulation_options({scenario_argument(),
                                               {"--vary", "KEY=LOW:HIGH",
                                                "The numeric key to search, and its range"},
                                               {"--until", "METRIC@YEAR.STAT=VALUE",
                                                "The target; STAT is mean or a percentile such as p99.5"}})),
     "backbook solve sharp-rise --paths 1000 --vary policies.surrender_penalty=0:50% --until "
     "lapse_rate@3.mean=10%",
     solve_scenario});

}  // namespace
}  // namespace backbook
