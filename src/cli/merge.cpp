// `merge`, for the shards of a sweep.
#include "analysis/sweep/merge.hpp"

#include "cli/analysis_options.hpp"
#include "cli/scenario_options.hpp"

namespace backbook {
namespace {

ExitStatus merge_sweep(const Arguments& arguments) {
  const std::vector<std::string> shards = arguments.all("SHARD");
  const std::filesystem::path folder = out_folder(arguments, "merged");
  const analysis::MergeOutcome outcome = analysis::merge_shards({shards.begin(), shards.end()}, folder);
  print_notes(outcome.notes);
  return conclude(arguments, {}, folder / "sweep.csv", outcome.failed_tests);
}

const CommandRegistration merge_command(
    {"merge",
     "Join the shards of a sweep into the folder that one run would give",
     {{"SHARD", "", "The result folder of each shard, in any order", true},
      {"--out", "DIR", "The result folder; default: results/merged"},
      quiet_option()},
     "backbook sweep sharp-rise --paths 1000 --vary crediting.participation=80%,90% --shard 1/2\n"
     "backbook sweep sharp-rise --paths 1000 --vary crediting.participation=80%,90% --shard 2/2\n"
     "backbook merge results/sharp-rise-sweep-shard-1 results/sharp-rise-sweep-shard-2",
     merge_sweep});

}  // namespace
}  // namespace backbook
