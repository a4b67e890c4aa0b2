// `sweep`, and `merge` for its shards.
#include "analysis/sweep/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/sweep/merge.hpp"
#include "analysis/words.hpp"
#include "cli/analysis_options.hpp"
#include "cli/scenario_options.hpp"
#include "output/csv.hpp"

namespace backbook {
namespace {

analysis::Points sweep_points_from(const Arguments& arguments) {
  std::vector<Override> varied;
  for (const std::string& text : arguments.all("--vary")) varied.push_back(Override::parse(text, "--vary"));
  std::optional<TableSource> cases;
  if (arguments.has("--cases")) {
    cases = table_form_from(arguments);
    cases->file = *arguments.one("--cases");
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
  if (shown.empty()) shown = analysis::leading_statistics(plan.base(), 3);
  for (std::size_t i = 0; i < shown.size(); ++i)
    shown[i].in_last_year =
        plan.horizons_differ() && (texts.empty() || texts[i].find('@') == std::string::npos);
  return shown;
}

ExitStatus sweep_scenario(const Arguments& arguments) {
  const analysis::Shard shard = analysis::Shard::parse(arguments.one("--shard").value_or("1/1"));
  ProgressBar bar(!arguments.has("--quiet"));
  const Execution execution = execution_from(arguments, bar);
  const analysis::SweepPlan plan(sweep_points_from(arguments), execution);
  const Scenario& base = plan.base();
  const analysis::SweepOptions options{
      shard,
      out_folder(arguments,
                 shard.count > 1 ? fmt::format("{}-shard-{}", base.name, shard.number) : base.name),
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

ExitStatus merge_sweep(const Arguments& arguments) {
  const std::vector<std::string> shards = arguments.all("SHARD");
  const std::filesystem::path folder = out_folder(arguments, "merged");
  const analysis::MergeOutcome outcome = analysis::merge_shards({shards.begin(), shards.end()}, folder);
  print_notes(outcome.notes);
  return conclude(arguments, {}, folder / "sweep.csv", outcome.failed_tests);
}

const CommandRegistration sweep_command(
    {"sweep", "Run a grid or a table of cases on the same random draws",
     with_simulation_options(with_table_form_options(
         {scenario_argument(),
          {"--vary", "KEY=A,B,C", "Values of a key, or a range FROM:TO:STEP; repeat it for a grid", true},
          {"--cases", "FILE", "A table with a column for each key and a row for each case"},
          {"--shard", "I/N", "Run part I of N, into results/NAME-shard-I; `merge` joins the parts"},
          {"--show", "METRIC@YEAR.STAT", "A figure to print for each point; repeatable", true}})),
     "backbook sweep sharp-rise --paths 1000 --vary crediting.participation=80%:90%:5%", sweep_scenario});

const CommandRegistration merge_command(
    {"merge",
     "Join the shards of a sweep into the folder that one run would give",
     {{"SHARD", "", "The result folder of each shard, in any order", true},
      {"--out", "DIR", "The result folder; default: results/merged"},
      {"--quiet", "", "Print nothing but errors and notes"}},
     "backbook sweep sharp-rise --paths 1000 --vary crediting.participation=80%,90% --shard 1/2\n"
     "backbook sweep sharp-rise --paths 1000 --vary crediting.participation=80%,90% --shard 2/2\n"
     "backbook merge results/sharp-rise-shard-1 results/sharp-rise-shard-2",
     merge_sweep});

}  // namespace
}  // namespace backbook
