// The market paths as a scenario file.
#pragma once

#include <filesystem>
#include <vector>

#include "engine/scenario.hpp"
#include "engine/simulate.hpp"

namespace backbook::analysis {

struct MarketOutcome {
  std::vector<Display> checks;
  std::vector<std::string> failed_tests;
};

/// Streams scenarios.csv, with digits that read back to the same doubles, and writes the checks beside it.
MarketOutcome write_market_scenarios(const std::filesystem::path& folder, const Scenario& scenario,
                                     Execution execution);

}  // namespace backbook::analysis
