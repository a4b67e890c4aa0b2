#include "cli/scenario_options.hpp"

#include <fmt/format.h>

#include "engine/parallel.hpp"

namespace backbook {

Parameter scenario_argument(const std::string& name) {
  return {name, "", "A shipped name (see `backbook list`) or a YAML file"};
}

std::vector<Parameter> with_scenario_options(std::vector<Parameter> own) {
  own.insert(own.end(),
             {{"--set", "KEY=VALUE", "Change a key, as in lapse.model=constant; repeatable", true},
              {"--paths", "N", "The number of paths"},
              {"--years", "N", "The years to project"},
              {"--seed", "N", "The seed of the random draws"},
              {"--value", "", "Value the book as `backbook value` does, instead of projecting it"}});
  return own;
}

std::vector<Parameter> with_simulation_options(std::vector<Parameter> own) {
  own = with_scenario_options(std::move(own));
  own.insert(own.end(), {{"--threads", "N", "Default: the cores that this process may use"},
                         {"--out", "DIR", "The result folder; default: results/NAME"},
                         {"--quiet", "", "Print nothing but errors and notes"}});
  return own;
}

std::vector<Override> overrides_from(const Arguments& arguments) {
  std::vector<Override> overrides;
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
  if (arguments.has("--value")) overrides.push_back({"mode", "valuation", "--value"});
  return overrides;
}

Scenario scenario_from(const Arguments& arguments, const std::string& name) {
  Scenario scenario = load_scenario(read_layers(*arguments.one(name), overrides_from(arguments)));
  for (const std::string& note : scenario.configuration.notes) fmt::print(stderr, "Note: {}\n", note);
  return scenario;
}

Execution execution_from(const Arguments& arguments, ProgressBar& bar) {
  const std::optional<std::string> threads = arguments.one("--threads");
  return {.threads = threads
                         ? static_cast<unsigned>(parse_option("--threads", *threads, Range::count(1, 1024)))
                         : usable_cores(),
          .interrupt = &interrupt_flag(),
          .progress = [&bar](double share) { bar.update(share); }};
}

std::filesystem::path out_folder(const Arguments& arguments, const std::string& name) {
  const std::string folder = arguments.one("--out").value_or("results/" + name);
  if (folder.empty()) throw InputError({}, "--out", "is empty; name a folder");
  return folder;
}

}  // namespace backbook
