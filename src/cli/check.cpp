#include <fmt/format.h>

#include "analysis/words.hpp"
#include "cli/scenario_options.hpp"
#include "engine/parallel.hpp"

namespace backbook {
namespace {

ExitStatus check_scenario(const Arguments& arguments) {
  const Scenario scenario = scenario_from(arguments);
  check_memory(*scenario.model, scenario.settings, 1);
  for (const Display& display : scenario.model->totals()) {
    print(display);
    fmt::print("\n");
  }
  Display sheets{.title = "Sheets read", .columns = {"Key", "Workbook", "Sheet"}, .text_columns = 3};
  for (const TableSource& table : scenario.configuration.tables) {
    if (!table.log->sheet.empty())
      sheets.rows.push_back({table.key, table.file.filename().string(), table.log->sheet});
  }
  if (!sheets.rows.empty()) {
    print(sheets);
    fmt::print("\n");
  }
  const double megabytes = bytes_needed(*scenario.model, scenario.settings, usable_cores()) / 1e6;
  print({.title = fmt::format("A run on {} needs about {} MB of memory.\n{} is valid.",
                              analysis::counted(usable_cores(), "thread"),
                              grouped(10 * std::ceil(megabytes / 10)), scenario.name)});
  return ExitStatus::done;
}

const CommandRegistration check_command({"check",
                                         "Validate a scenario and print the totals read, without a run",
                                         with_scenario_options({scenario_argument()}),
                                         "backbook check sharp-rise", check_scenario});

}  // namespace
}  // namespace backbook
