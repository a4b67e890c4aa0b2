// `run` and `value`: simulate a scenario and write its result folder.
#include <fmt/format.h>

#include "cli/scenario_options.hpp"
#include "engine/ranks.hpp"
#include "output/run_files.hpp"
#include "report/report.hpp"

namespace backbook {
namespace {

constexpr const char* default_precision_cap = "10000000";

std::optional<Precision> precision_from(const Arguments& arguments) {
  const std::optional<std::string> text = arguments.one("--precision");
  if (!text) return std::nullopt;
  const std::size_t equals = text->find('='), at = std::min(text->find('@'), equals);
  if (equals == std::string::npos || at == 0) {
    throw InputError({}, "--precision",
                     in_quotes(*text) + " is not METRIC@YEAR=ERROR; write it like solvency_ratio@5=0.1%");
  }
  const std::string year = at < equals ? text->substr(at + 1, equals - at - 1) : "0";
  return Precision{text->substr(0, at),
                   parse_option("--precision: the year", year, Range::years(0, most_years)),
                   parse_option("--precision", text->substr(equals + 1), Range::amount().without_low())};
}

/// Under --precision, --paths is the cap.
Scenario scenario_to_run(Arguments arguments) {
  if (!arguments.has("--precision")) return scenario_from(arguments);
  std::vector<std::string>& changes = arguments.given["--set"];
  changes.insert(changes.begin(), std::string("simulation.paths=") + default_precision_cap);
  Scenario scenario = scenario_from(arguments);
  for (const TableSource& table : scenario.configuration.tables) {
    if (table.key.ends_with("scenario_file"))
      throw InputError({}, "--precision", table.key + " fixes the number of paths; leave out one of the two");
  }
  return scenario;
}

void print_run(const Scenario& scenario, const Results& results) {
  print({.title = fmt::format("{}{}{}\n{} path{}, seed {}\n", scenario.name,
                              scenario.description.empty() ? "" : ": ", scenario.description,
                              grouped(static_cast<double>(results.paths)), results.paths == 1 ? "" : "s",
                              scenario.settings.sampling.seed)});
  for (const Display& display : scenario.model->headline(results)) {
    print(display);
    fmt::print("\n");
  }
}

std::string precision_text(const Precision& precision, const Results& results) {
  const Statistic& row = *results.find(precision.metric, precision.year);
  if (row.count == 0)
    return fmt::format("{} in year {} applies on no path", precision.metric, precision.year);
  return fmt::format("{} in year {} is {:.6g} with a standard error of {:.3g} after {} paths",
                     precision.metric, precision.year, row.mean, row.std_error,
                     grouped(static_cast<double>(results.paths)));
}

ExitStatus run_scenario(const Arguments& arguments, const std::string& command) {
  const std::optional<Precision> precision = precision_from(arguments);
  const Scenario scenario = scenario_to_run(arguments);
  const bool quiet = arguments.has("--quiet");
  ProgressBar bar(!quiet);
  const Execution execution = execution_from(arguments, bar);
  check_memory(*scenario.model, scenario.settings, execution.threads);
  ResultFolder folder(out_folder(arguments, scenario.name));
  if (arguments.has("--report")) folder.check_free("report.html");
  const Results results = run_into(folder, scenario, execution, command, precision);
  bar.clear();
  folder.commit();

  std::vector<std::string> failed = scenario.model->failed_tests(results);
  if (precision && !precision->reached_by(*results.find(precision->metric, precision->year))) {
    failed.push_back(precision_text(*precision, results) +
                     ", which is the cap; raise it with --paths, or ask for less precision");
  }
  if (!quiet) {
    print_run(scenario, results);
    if (precision) print({.title = precision_text(*precision, results)});
    print({.title = "Results are in " + (folder.path() / "summary.csv").string()});
  }
  if (arguments.has("--report") && is_lead_rank()) {
    const std::filesystem::path report = write_report({folder.path()}, {});
    if (!quiet) print({.title = "The report is " + report.string()});
  }
  std::fflush(stdout);
  for (const std::string& test : failed) fmt::print(stderr, "Failed: {}\n", test);
  return failed.empty() ? ExitStatus::done : ExitStatus::check_failed;
}

std::vector<Parameter> run_parameters() {
  std::vector<Parameter> parameters = with_simulation_options({scenario_argument()});
  parameters.push_back({"--precision", "METRIC@YEAR=ERROR",
                        "Run until this standard error is reached; --paths is then the cap (default: 1e7)"});
  parameters.push_back({"--report", "", "Also write report.html in the result folder"});
  return parameters;
}

const CommandRegistration run_command(
    {"run", "Project a scenario and write its result folder", run_parameters(),
     "backbook run sharp-rise --paths 100000 --set lapse.model=constant",
     [](const Arguments& arguments) { return run_scenario(arguments, "run"); }});

const CommandRegistration value_command({"value", "Value the book risk-neutrally at year 0, with its SCR",
                                         run_parameters(), "backbook value sharp-rise --paths 2000",
                                         [](Arguments arguments) {
                                           arguments.given["--value"];
                                           return run_scenario(arguments, "value");
                                         }});

}  // namespace
}  // namespace backbook
