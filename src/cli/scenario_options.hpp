// The options of every command that reads or simulates a scenario.
#pragma once

#include <filesystem>

#include "cli/command.hpp"
#include "engine/scenario.hpp"
#include "engine/simulate.hpp"
#include "output/terminal.hpp"

namespace backbook {

Parameter scenario_argument(const std::string& name = "SCENARIO");
Parameter quiet_option();

/// `own`, then --set, --paths, --years, --seed, --sampling, --value and --nested.
std::vector<Parameter> with_scenario_options(std::vector<Parameter> own);

/// The same, then --threads, --out and --quiet.
std::vector<Parameter> with_simulation_options(std::vector<Parameter> own);

std::vector<Override> overrides_from(const Arguments& arguments);

/// Loads the scenario that the argument `name` gives, and prints its notes to standard error.
Scenario scenario_from(const Arguments& arguments, const std::string& name = "SCENARIO");

/// The same without printing.
Scenario silent_scenario_from(const Arguments& arguments, const std::string& name = "SCENARIO");

/// Threads, ranks, interruption, progress and the journal.
Execution execution_from(const Arguments& arguments, ProgressBar& bar);

/// --out, or results/NAME.
std::filesystem::path out_folder(const Arguments& arguments, const std::string& name);

}  // namespace backbook
