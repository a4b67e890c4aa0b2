#include "cli/scenario_options.hpp"

#include <fmt/format.h>

#include <thread>

#include "engine/parallel.hpp"
#include "engine/ranks.hpp"
#include "input/yaml.hpp"

namespace backbook {
namespace {

/// Ranks that are not bound to cores of their own divide the machine among them.
unsigned default_threads() {
  const auto share =
      static_cast<unsigned>(std::thread::hardware_concurrency() / job_ranks().on_this_machine());
  return std::clamp(share, 1U, usable_cores());
}

/// Each rank reads the files for itself, and its machine may hold another version of one.
void check_ranks_read_alike(const Scenario& scenario) {
  if (job_ranks().count() == 1) return;
  std::vector<InputFile> files = scenario.files;
  for (const TableSource& table : scenario.configuration.tables) files.push_back({table.file, table.sha256});
  for (const InputFile& file : files) {
    if (share_from_lead(file.sha256) != file.sha256)
      throw InputError({file.path.string()}, "",
                       "differs from the lead rank's copy; give all ranks the same files");
  }
}

}  // namespace

Parameter scenario_argument(const std::string& name) {
  return {name, "", "A shipped name (see `backbook list`) or a YAML file"};
}

Parameter quiet_option() { return {"--quiet", "", "Print nothing but errors and notes"}; }

std::vector<Parameter> with_scenario_options(std::vector<Parameter> own) {
  own.insert(own.end(),
             {{"--set", "KEY=VALUE", "Change a key, as in lapse.model=constant; repeatable", true},
              {"--paths", "N", "The number of paths"},
              {"--years", "N", "The years to project"},
              {"--seed", "N", "The seed of the random draws"},
              {"--sampling", "METHOD", "random, antithetic or sobol"},
              {"--value", "", "Value the book as `backbook value` does, instead of projecting it"},
              {"--nested", "", "Value a study's paths as a company's are; short for --set 'nested={}'"}});
  return own;
}

std::vector<Parameter> with_simulation_options(std::vector<Parameter> own) {
  own = with_scenario_options(std::move(own));
  own.insert(own.end(), {{"--threads", "N", "Default: the cores that this process may use"},
                         {"--out", "DIR", "The result folder; default: results/NAME"},
                         quiet_option()});
  return own;
}

std::vector<Override> overrides_from(const Arguments& arguments) {
  std::vector<Override> overrides;
  if (arguments.has("--nested")) overrides.push_back({"nested", "{}", "--nested"});
  for (const std::string& assignment : arguments.all("--set"))
    overrides.push_back(Override::parse(assignment));
  for (const std::string key : {"paths", "years", "seed"}) {
    const std::string option = "--" + key;
    const std::optional<std::string> value = arguments.one(option);
    if (!value) continue;
    if (!parse_number(*value)) {
      throw InputError({}, option,
                       fmt::format("{} is not a number; write it like 10000 or 1e4", in_quotes(*value)));
    }
    overrides.push_back({"simulation." + key, *value, option});
  }
  if (const std::optional<std::string> method = arguments.one("--sampling"))
    overrides.push_back({"simulation.sampling", to_flow_yaml(Node::scalar(*method)), "--sampling"});
  if (arguments.has("--value")) overrides.push_back({"mode", "valuation", "--value"});
  return overrides;
}

Scenario silent_scenario_from(const Arguments& arguments, const std::string& name) {
  Scenario scenario = load_scenario(read_layers(*arguments.one(name), overrides_from(arguments)));
  check_ranks_read_alike(scenario);
  return scenario;
}

Scenario scenario_from(const Arguments& arguments, const std::string& name) {
  Scenario scenario = silent_scenario_from(arguments, name);
  print_notes(scenario.configuration.notes);
  return scenario;
}

Execution execution_from(const Arguments& arguments, ProgressBar& bar) {
  const std::optional<std::string> threads = arguments.one("--threads");
  return {.threads = threads
                         ? static_cast<unsigned>(parse_option("--threads", *threads, Range::count(1, 1024)))
                         : default_threads(),
          .interrupt = &interrupt_flag(),
          .progress = [&bar](double share) { bar.update(share); },
          .spread = true,
          .stage = [&bar](const std::string& stage) { bar.name_stage(stage); },
          .journal = &command_journal()};
}

std::filesystem::path out_folder(const Arguments& arguments, const std::string& name) {
  const std::string folder = arguments.one("--out").value_or("results/" + name);
  if (folder.empty()) throw InputError({}, "--out", "is empty; name a folder");
  return folder;
}

}  // namespace backbook
