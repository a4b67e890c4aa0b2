// `sweep`: its points and what it shows of them.
#include "analysis/sweep/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/words.hpp"
#include "cli/analysis_options.hpp"
#include "cli/scenario_options.hpp"
#include "output/csv.hpp"

namespace backbook {
namespace {

/// A file of the user's goes before a shipped table of its name.
bool names_shipped_cases(const Arguments& arguments) {
  const std::optional<std::string> name = arguments.one("--cases");
  std::error_code ignored;
  return name && analysis::shipped_cases().contains(*name) &&
         !std::filesystem::is_regular_file(*name, ignored);
}

analysis::Points sweep_points_from(const Arguments& arguments) {
  std::vector<Override> varied;
  for (const std::string& text : arguments.all("--vary")) varied.push_back(Override::parse(text, "--vary"));
  std::optional<TableSource> cases;
  if (arguments.has("--cases")) {
    cases = table_form_from(arguments);
    cases->file = *arguments.one("--cases");
    if (names_shipped_cases(arguments)) {
      cases->file = analysis::shipped_cases().at(cases->file);
    } else if (std::error_code ignored;
               !cases->file.has_extension() && !std::filesystem::exists(cases->file, ignored)) {
      throw InputError(
          {}, "--cases",
          fmt::format("{} is neither a file nor a shipped table; {}", in_quotes(cases->file.string()),
                      suggest(cases->file.string(), analysis::shipped_case_names())));
    }
  } else if (varied.empty()) {
    throw InputError("there is nothing to sweep; give --vary KEY=A,B,C or --cases FILE");
  }
  return {read_layers(*arguments.one("SCENARIO"), overrides_from(arguments)), varied, cases};
}

std::vector<analysis::StatisticName> sweep_overview_from(const Arguments& arguments,
                                                         const analysis::SweepPlan& plan) {
  std::vector<analysis::StatisticName> shown;
  for (const std::string& text : arguments.all("--show")) {
    const std::optional<double> level =
        shown.emplace_back(analysis::parse_statistic(text, plan.base(), "--show")).percentile;
    if (level && std::count(plan.percentiles().begin(), plan.percentiles().end(), *level) == 0)
      throw InputError({}, "--show",
                       fmt::format("p{} is not a column; add it to output.percentiles", csv_number(*level)));
  }
  const std::vector<std::string> texts = arguments.all("--show");
  if (shown.empty()) {
    shown = analysis::leading_statistics(plan.base(), 3);
    // On one path, the course of the first figure says more than where three of them end.
    const bool follows_one_path = plan.base().settings.paths == 1 && !plan.horizons_differ() &&
                                  !plan.base().model->leading_metrics().empty();
    if (follows_one_path && shown[0].year > 0) shown = analysis::over_the_years(shown[0], plan.base());
  }
  for (std::size_t i = 0; i < shown.size(); ++i)
    shown[i].in_last_year =
        plan.horizons_differ() && (texts.empty() || texts[i].find('@') == std::string::npos);
  return shown;
}

/// What follows the scenario's name in that of the default result folder.
std::string sweep_label(const Arguments& arguments) {
  const std::string table = std::filesystem::path(arguments.one("--cases").value_or("sweep")).stem().string();
  const bool is_another_commands = table == "value" || table == "solve" || table == "scenarios" ||
                                   table.starts_with("path-") || table.starts_with("vs-");
  return is_another_commands ? "sweep-" + table : table;
}

ExitStatus sweep_scenario(const Arguments& arguments) {
  const analysis::Shard shard = analysis::Shard::parse(arguments.one("--shard").value_or("1/1"));
  ProgressBar bar(!arguments.has("--quiet"));
  const Execution execution = execution_from(arguments, bar);
  const analysis::SweepPlan plan(sweep_points_from(arguments), execution);
  const Scenario& base = plan.base();
  const std::string name = base.name + '-' + sweep_label(arguments);
  const analysis::SweepOptions options{
      shard, out_folder(arguments, shard.count > 1 ? fmt::format("{}-shard-{}", name, shard.number) : name),
      sweep_overview_from(arguments, plan), [](const std::string& note) { print_notes({note}); }};
  print_notes(plan.notes());
  analysis::SweepOutcome outcome = analysis::run_sweep(plan, options, execution);
  bar.clear();
  print_notes(outcome.notes);
  outcome.overview.title =
      fmt::format("{}: {}{}\n", base.name, analysis::counted(plan.points().size(), "point"),
                  shard.count > 1 ? ", shard " + shard.text() : "");
  return conclude(arguments, {outcome.overview}, options.folder / "sweep.csv", outcome.failed_tests);
}

const CommandRegistration sweep_command(
    {"sweep", "Run a grid or a table of cases on the same random draws",
     with_default_out(
         "results/NAME-sweep, or with --cases results/NAME-TABLE",
         with_simulation_options(with_table_form_options(
             {scenario_argument(),
              {"--vary", "KEY=A,B,C", "Values of a key, or a range FROM:TO:STEP; repeat it for a grid", true},
              {"--cases", "FILE",
               "A table with a column for each key and a row for each case; or sensitivities, stresses or "
               "review"},
              {"--shard", "I/N",
               "Run part I of N, into the default folder with -shard-I added; `merge` joins the parts"},
              {"--show", "METRIC@YEAR.STAT", "A figure to print for each point; repeatable", true}}))),
     "backbook sweep sharp-rise --paths 1000 --vary crediting.participation=80%:90%:5%", sweep_scenario});

}  // namespace
}  // namespace backbook
