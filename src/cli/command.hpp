// A command's declaration. Parsing, --help, the man page and shell completion all come from it.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace backbook {

class Journal;

enum class ExitStatus { done = 0, check_failed = 1, bad_input = 2, fault = 3, interrupted = 130 };

inline constexpr const char* exit_status_help =
    "0 done; 1 a difference, a failed test or no solution; 2 bad usage or input;\n"
    "3 output could not be written, or an internal fault; 130 interrupted.";

/// An option ("--paths") or a positional argument ("SCENARIO"). Values stay text until the command reads
/// them.
struct Parameter {
  std::string name;
  std::string value;  ///< What the help calls an option's value. Empty for a switch.
  std::string help;
  bool repeats = false;
  bool optional = false;  ///< For a positional argument. Options always are.

  [[nodiscard]] bool is_option() const { return name.starts_with("--"); }
};

/// What the user gave, by the parameter's name.
struct Arguments {
  std::map<std::string, std::vector<std::string>> given;

  [[nodiscard]] bool has(const std::string& name) const { return given.contains(name); }
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const {
    return has(name) ? given.at(name) : std::vector<std::string>{};
  }
  [[nodiscard]] std::optional<std::string> one(const std::string& name) const {
    return has(name) ? std::optional(given.at(name).back()) : std::nullopt;
  }
};

struct Command {
  std::string name, summary;
  std::vector<Parameter> parameters;
  std::string example;  ///< One or more lines that run as they are.
  std::function<ExitStatus(const Arguments&)> run;
};

/// A command's file defines one of these at namespace scope.
struct CommandRegistration {
  explicit CommandRegistration(Command command);
};

/// `run` first, then in order of name.
const std::vector<Command>& commands();

/// Set by Ctrl-C or SIGTERM. Long work polls it and throws Interrupted.
const std::atomic<bool>& interrupt_flag();

/// A command that can resume begins it once it holds its result folder, and discards it once that is
/// published.
Journal& command_journal();

}  // namespace backbook
