// `run` and `value`: simulate a scenario and write its result folder.
#include <fmt/format.h>

#include "analysis/words.hpp"
#include "cli/analysis_options.hpp"
#include "cli/scenario_options.hpp"
#include "company/valuation/review.hpp"
#include "engine/fingerprint.hpp"
#include "engine/journal.hpp"
#include "engine/precision.hpp"
#include "engine/ranks.hpp"
#include "output/csv.hpp"
#include "output/run_files.hpp"
#include "report/report.hpp"

namespace backbook {
namespace {

struct FinishedRun {
  Scenario scenario;
  Results results;
  std::unique_ptr<ResultFolder> folder;  ///< Not yet committed.
};

/// Returns what to say of it, if the run is a valuation that the review will change.
std::string add_review(const Arguments& arguments, const FinishedRun& run) {
  if (!company::precedes_review(run.scenario)) return "";
  ProgressBar bar(!arguments.has("--quiet"));
  const company::ReviewOutlook outlook =
      company::under_revised_rules(run.scenario, run.results, execution_from(arguments, bar));
  for (const Sheet& sheet : statistic_sheets(outlook.figures)) {
    if (sheet.file == company::by_rules.file) run.folder->write(sheet);
  }
  return outlook.account;
}

FinishedRun run_once(const Arguments& arguments, Scenario scenario, const std::string& command) {
  ProgressBar bar(!arguments.has("--quiet"));
  const Execution execution = execution_from(arguments, bar);
  check_memory(*scenario.model, scenario.settings, execution.threads);
  auto folder = std::make_unique<ResultFolder>(
      out_folder(arguments, scenario.name + (arguments.has("--value") ? "-value" : "")));
  if (arguments.has("--report")) folder->check_free("report.html");
  if (company::precedes_review(scenario)) folder->check_free(std::string(company::by_rules.file));
  print_notes(command_journal().begin(folder->path(), fingerprint_of(scenario)));
  Results results = run_into(*folder, scenario, execution, command);
  return {std::move(scenario), std::move(results), std::move(folder)};
}

FinishedRun run_to_precision(Arguments arguments, const Precision& precision, const std::string& command) {
  const auto cap = static_cast<std::uint64_t>(
      parse_option("--paths", arguments.one("--paths").value_or("1e7"), Range::count(1, most_paths)));
  for (std::uint64_t paths = std::min(Precision::step, cap);;) {
    arguments.given["--paths"] = {std::to_string(paths)};
    Scenario scenario = silent_scenario_from(arguments);
    precision.check(scenario.model->layout());
    if (scenario.settings.paths != paths)
      throw InputError({}, "--precision",
                       "this scenario fixes its own number of paths; leave the option out");
    FinishedRun run = run_once(arguments, std::move(scenario), command);
    if (paths == cap || precision.reached_by(run.results)) {
      print_notes(run.scenario.configuration.notes);
      return run;
    }
    paths = std::min(precision.paths_after(run.results), cap);
  }
}

void print_run(const Scenario& scenario, const Results& results) {
  print({.title = fmt::format("{}{}{}\n{}, seed {}\n", scenario.name,
                              scenario.description.empty() ? "" : ": ", scenario.description,
                              analysis::counted(results.paths, "path"), scenario.settings.sampling.seed)});
  for (const Display& display : scenario.model->headline(results)) {
    print(display);
    fmt::print("\n");
  }
}

ExitStatus run_scenario(const Arguments& arguments, const std::string& command) {
  std::optional<Precision> precision;
  if (const std::optional<std::string> text = arguments.one("--precision"))
    precision = Precision::parse(*text);
  const FinishedRun run = precision ? run_to_precision(arguments, *precision, command)
                                    : run_once(arguments, scenario_from(arguments), command);
  const auto& [scenario, results, folder] = run;
  const std::string review = add_review(arguments, run);
  folder->commit();
  command_journal().discard();

  const bool quiet = arguments.has("--quiet");
  if (!quiet) {
    print_run(scenario, results);
    if (!review.empty()) print({.title = review + '\n'});
    if (precision) print({.title = precision->account_of(results)});
    print({.title = "Results are in " + (folder->path() / "summary.csv").string()});
  }
  if (arguments.has("--report") && is_lead_rank()) {
    const std::filesystem::path report = write_report({folder->path()}, {});
    if (!quiet) print({.title = "The report is " + report.string()});
  }
  std::vector<std::string> failed = scenario.model->failed_tests(results);
  if (precision && !precision->reached_by(results)) {
    failed.push_back(precision->account_of(results) +
                     ", which is the cap; raise it with --paths, or ask for less precision");
  }
  std::fflush(stdout);
  print_notes(results.notes);
  print_failures(failed);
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
    {"run", "Project a scenario and write its result folder",
     with_default_out("results/NAME, or with --value results/NAME-value", run_parameters()),
     "backbook run sharp-rise --paths 100000 --set lapse.model=constant",
     [](const Arguments& arguments) { return run_scenario(arguments, "run"); }});

const CommandRegistration value_command({"value", "Value the book risk-neutrally at year 0, with its SCR",
                                         with_default_out("results/NAME-value", run_parameters()),
                                         "backbook value sharp-rise --paths 2000", [](Arguments arguments) {
                                           arguments.given["--value"];
                                           return run_scenario(arguments, "value");
                                         }});

}  // namespace
}  // namespace backbook
