#include "analysis/reference.hpp"

#include <fmt/format.h>

#include "analysis/schema.hpp"
#include "cli/command.hpp"
#include "input/errors.hpp"

namespace backbook {
namespace {

ExitStatus print_reference(const Arguments& arguments) {
  const std::string what = *arguments.one("WHAT");
  if (what != "keys" && what != "metrics" && what != "schema")
    throw InputError(fmt::format("there is no reference {}; {}", in_quotes(what),
                                 suggest(what, {"keys", "metrics", "schema"})));
  fmt::print("{}", what == "keys"      ? analysis::key_reference()
                   : what == "metrics" ? analysis::metric_reference()
                                       : analysis::scenario_schema());
  return ExitStatus::done;
}

const CommandRegistration reference_command({"reference",
                                             "Print every key or metric, or a JSON Schema for editors",
                                             {{"WHAT", "", "keys, metrics or schema"}},
                                             "backbook reference keys",
                                             print_reference});

}  // namespace
}  // namespace backbook
