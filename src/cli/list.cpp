#include "cli/command.hpp"
#include "input/layers.hpp"
#include "output/terminal.hpp"

namespace backbook {
namespace {

ExitStatus list_scenarios(const Arguments& /*arguments*/) {
  Display display{.text_columns = 2};
  for (const std::string& name : shipped_scenarios()) {
    const Layers layers = read_layers(name);
    const Node* description = layers.merged.find("description");
    display.rows.push_back({name, description != nullptr ? description->text : ""});
  }
  print(display);
  return ExitStatus::done;
}

const CommandRegistration list_command(
    {"list", "Name the shipped scenarios", {}, "backbook list", list_scenarios});

}  // namespace
}  // namespace backbook
