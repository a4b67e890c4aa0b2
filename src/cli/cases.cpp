// `cases`, which prints a shipped table of cases.
#include "analysis/sweep/cases.hpp"

#include <fmt/format.h>

#include "cli/command.hpp"
#include "input/text_file.hpp"
#include "input/yaml.hpp"

namespace backbook {
namespace {

ExitStatus print_cases(const Arguments& arguments) {
  const std::string name = *arguments.one("NAME");
  if (!analysis::shipped_cases().contains(name))
    throw InputError({}, "NAME",
                     fmt::format("{} is no shipped table of cases; {}", in_quotes(name),
                                 suggest(name, analysis::shipped_case_names())));
  fmt::print("{}", read_bytes(analysis::shipped_cases().at(name), most_yaml_bytes));
  return ExitStatus::done;
}

const CommandRegistration cases_command({"cases",
                                         "Print a shipped table of cases, to save and edit",
                                         {{"NAME", "", "sensitivities, stresses or review"}},
                                         "backbook cases sensitivities > our-sensitivities.csv",
                                         print_cases});

}  // namespace
}  // namespace backbook
