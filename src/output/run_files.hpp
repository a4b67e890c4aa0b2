// Runs a scenario into a result folder.
#pragma once

#include "engine/scenario.hpp"
#include "engine/simulate.hpp"
#include "output/result_folder.hpp"

namespace backbook {

/// Fails now, rather than after a long run, if a file of the user's has the name of one of the model's
/// tables.
void check_tables_free(const ResultFolder& folder, const Model& model);

/// Writes summary.csv, the other tables that the scenario asks for, config.yaml and run.json.
/// `details` go into run.json. The caller commits the folder.
Results run_into(ResultFolder& folder, const Scenario& scenario, Execution execution,
                 const std::string& command, std::vector<std::pair<std::string, std::string>> details = {});

}  // namespace backbook
