#include <fmt/format.h>

#include "analysis/schema.hpp"
#include "cli/scenario_options.hpp"
#include "output/provenance.hpp"

namespace backbook {
namespace {

ExitStatus init_scenario(const Arguments& arguments) {
  const Scenario scenario = scenario_from(arguments);
  const std::filesystem::path out = *arguments.one("DIR"), file = out / "scenario.yaml";
  if (out.empty()) throw InputError({}, "DIR", "is empty; name a folder");
  const auto taken = [&](const std::string& name) {
    std::error_code ignored;
    return std::filesystem::exists(std::filesystem::symlink_status(out / name, ignored));
  };
  if (taken("scenario.yaml"))
    throw InputError({file.string()}, "", "already exists, and init overwrites nothing; name another folder");
  std::string tables = "data";
  for (int number = 2; taken(tables); ++number) tables = fmt::format("data-{}", number);

  ResultFolder folder(out);
  const std::string schema = "scenario.schema.json";
  if (!taken(schema)) folder.append(schema, analysis::scenario_schema());
  folder.append(
      "scenario.yaml",
      fmt::format("# yaml-language-server: $schema={}\n"
                  "# Defaults stand as comments. To change one, uncomment it and the keys it is under.\n"
                  "# `backbook reference keys` lists further keys.\n\n",
                  schema));
  write_configuration(folder, scenario, "scenario.yaml", tables, true);
  folder.commit_as_users_files();
  if (!arguments.has("--quiet"))
    fmt::print("Edit {0}, then:\n  backbook check {0}\n  backbook run {0}\n", file.string());
  return ExitStatus::done;
}

const CommandRegistration init_command(
    {"init", "Write an editable, commented copy of a scenario with its tables",
     with_scenario_options(
         {scenario_argument(), {"DIR", "", "The folder for scenario.yaml and its tables"}, quiet_option()}),
     "backbook init sharp-rise my-book", init_scenario});

}  // namespace
}  // namespace backbook
