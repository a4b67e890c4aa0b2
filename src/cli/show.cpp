#include <fmt/format.h>

#include "cli/scenario_options.hpp"
#include "input/yaml.hpp"
#include "output/provenance.hpp"

namespace backbook {
namespace {

ExitStatus show_scenario(const Arguments& arguments) {
  fmt::print("{}", to_yaml(with_absolute_paths(scenario_from(arguments)), arguments.has("--comments")));
  return ExitStatus::done;
}

const CommandRegistration show_command({"show", "Print the resolved configuration, defaults included",
                                        with_scenario_options({scenario_argument(),
                                                               {"--comments", "", "Explain each key"}}),
                                        "backbook show sharp-rise --comments", show_scenario});

}  // namespace
}  // namespace backbook
