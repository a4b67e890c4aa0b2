#include "cli/command.hpp"

#include <algorithm>

namespace backbook {
namespace {

std::vector<Command>& registered_commands() {
  static std::vector<Command> all;
  return all;
}

}  // namespace

CommandRegistration::CommandRegistration(Command command) {
  std::vector<Command>& all = registered_commands();
  const auto place = [](const Command& c) { return c.name == "run" ? std::string() : c.name; };
  all.insert(
      std::find_if(all.begin(), all.end(), [&](const Command& c) { return place(c) > place(command); }),
      command);
}

const std::vector<Command>& commands() { return registered_commands(); }

}  // namespace backbook
