// One path's accounts, with which a run can be checked from outside.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "engine/scenario.hpp"
#include "engine/simulate.hpp"

namespace backbook::analysis {

struct TraceOutcome {
  std::vector<Display> view;
  std::vector<std::string> failed_tests;
};

/// Writes the model's trace of a path (from 1), as paths.csv all the metrics that `run` finds on it, and
/// under node/ its state in `export_year`.
TraceOutcome write_trace(const std::filesystem::path& folder, const Scenario& scenario, std::uint64_t path,
                         std::optional<int> export_year, const Execution& execution);

}  // namespace backbook::analysis
