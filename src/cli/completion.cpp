// Tab completion for bash and zsh, from the declarations of the commands and of the keys.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "cli/command.hpp"
#include "engine/scenario.hpp"

namespace backbook {
namespace {

constexpr const char* bash_completion = R"sh(# Completion for backbook. Written by `backbook completion bash`.
_backbook() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} options='' words=''
  if ((COMP_CWORD == 1)); then
    words='{commands} --help --version'
  else
    case ${{COMP_WORDS[1]}} in
{cases}    esac
    case $before in
{values}      *) [[ $word == -* ]] && words="$options --help" ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
  if [[ ${{COMPREPLY[0]-}} == *= ]]; then compopt -o nospace 2>/dev/null; fi
  return 0
}}
complete -o default -F _backbook backbook
)sh";

constexpr const char* zsh_completion = R"sh(#compdef backbook
# Written by `backbook completion zsh`.
_backbook_scenarios() {{ compadd -- {scenarios}; _files }}
_backbook_keys() {{ compadd -S '' -- {keys} }}
_backbook() {{
  if ((CURRENT == 2)); then
    local -a described=({commands})
    _describe command described
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
{cases}  esac
}}
if [[ $funcstack[1] == _backbook ]]; then _backbook "$@"; else compdef _backbook backbook; fi
)sh";

constexpr const char* shell_scenario_names = "$(backbook list 2>/dev/null | cut -d ' ' -f 1)";
constexpr const char* sampling_words = "random antithetic sobol";

/// Keys below a list, or below names that the user chooses, are left out.
void collect_settable_keys(const KeyDescription& parent, const std::string& prefix,
                           std::set<std::string>& keys) {
  using Type = KeyDescription::Type;
  for (const KeyDescription& key : parent.children) {
    if (key.type == Type::section) {
      collect_settable_keys(key, prefix + key.name + '.', keys);
      continue;
    }
    if (key.type != Type::variant) keys.insert(prefix + key.name + '=');
    if (key.type == Type::choice || key.type == Type::variant) collect_settable_keys(key, prefix, keys);
  }
}

std::string settable_key_words() {
  std::set<std::string> keys;
  collect_settable_keys(describe_scenario_keys(), "", keys);
  keys.erase("extends=");
  return fmt::format("{}", fmt::join(keys, " "));
}

bool names_a_scenario(const Parameter& parameter) {
  return parameter.name == "SCENARIO" || parameter.name == "BASE" || parameter.name == "VARIANT";
}

bool starts_with_a_key(const Parameter& parameter) { return parameter.value.starts_with("KEY="); }

std::string bash_script() {
  std::string names, cases;
  std::set<std::string> key_options, other_options;
  for (const Command& command : commands()) {
    names += (names.empty() ? "" : " ") + command.name;
    std::string options, words;
    for (const Parameter& parameter : command.parameters) {
      if (names_a_scenario(parameter)) words = fmt::format(" words={}", shell_scenario_names);
      if (parameter.is_option()) options += ' ' + parameter.name;
      if (!parameter.value.empty())
        (starts_with_a_key(parameter) ? key_options : other_options).insert(parameter.name);
    }
    cases += fmt::format("      {}) options='{}'{} ;;\n", command.name, options, words);
  }
  other_options.erase("--sampling");
  const std::string values = fmt::format(
      "      {}) words='{}' ;;\n      --sampling) words='{}' ;;\n      = | {}) words='' ;;\n",
      fmt::join(key_options, " | "), settable_key_words(), sampling_words, fmt::join(other_options, " | "));
  return fmt::format(fmt::runtime(bash_completion), fmt::arg("commands", names), fmt::arg("cases", cases),
                     fmt::arg("values", values));
}

/// For use between single quotes, in a description that `_arguments` or `_describe` reads.
std::string zsh_description(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '[' || c == ']' || c == ':' || c == '\\') escaped += '\\';
    escaped += c == '\'' ? "'\\''" : std::string(1, c);
  }
  return escaped;
}

std::string zsh_specification(const Parameter& parameter) {
  const std::string action = names_a_scenario(parameter)      ? "_backbook_scenarios"
                             : starts_with_a_key(parameter)   ? "_backbook_keys"
                             : parameter.name == "--sampling" ? fmt::format("({})", sampling_words)
                             : parameter.value == "N"         ? " "
                                                              : "_files";
  const std::string repeats = parameter.repeats ? "*" : "";
  if (!parameter.is_option()) return fmt::format("'{}:{}:{}'", repeats, parameter.name, action);
  return fmt::format("'{}{}[{}]{}'", repeats, parameter.name, zsh_description(parameter.help),
                     parameter.value.empty() ? "" : ':' + zsh_description(parameter.value) + ':' + action);
}

std::string zsh_script() {
  std::string described, cases;
  for (const Command& command : commands()) {
    described += fmt::format("\n      '{}:{}'", command.name, zsh_description(command.summary));
    cases += fmt::format("    {}) _arguments --help", command.name);
    for (const Parameter& parameter : command.parameters)
      cases += " \\\n      " + zsh_specification(parameter);
    cases += " ;;\n";
  }
  return fmt::format(fmt::runtime(zsh_completion), fmt::arg("scenarios", shell_scenario_names),
                     fmt::arg("keys", settable_key_words()), fmt::arg("commands", described),
                     fmt::arg("cases", cases));
}

ExitStatus print_completion(const Arguments& arguments) {
  const std::string shell = *arguments.one("SHELL");
  if (shell != "bash" && shell != "zsh")
    throw InputError(
        fmt::format("{} is not a known shell; {}", in_quotes(shell), suggest(shell, {"bash", "zsh"})));
  fmt::print("{}", shell == "bash" ? bash_script() : zsh_script());
  return ExitStatus::done;
}

const CommandRegistration completion_command({"completion",
                                              "Print a shell's script for tab completion",
                                              {{"SHELL", "", "bash or zsh"}},
                                              "backbook completion bash > backbook.bash",
                                              print_completion});

}  // namespace
}  // namespace backbook
