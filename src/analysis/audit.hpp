// The files with which a run can be checked from outside: one path's accounts, and the market paths.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "engine/scenario.hpp"
#include "engine/simulate.hpp"

namespace backbook::analysis {

/// Writes the model's trace of a path (from 1) and, as paths.csv, all the metrics that `run` finds on it.
/// Returns a short view of both.
std::vector<Display> write_trace(const std::filesystem::path& folder, const Scenario& scenario,
                                 std::uint64_t path, const Execution& execution);

struct MarketOutcome {
  std::vector<Display> checks;
  std::vector<std::string> failed_tests;
};

/// Streams scenarios.csv, with digits that read back to the same doubles, and writes the checks beside it.
MarketOutcome write_market_scenarios(const std::filesystem::path& folder, const Scenario& scenario,
                                     Execution execution);

}  // namespace backbook::analysis
