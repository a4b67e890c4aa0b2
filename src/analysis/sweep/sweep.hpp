// Runs the points of a sweep into a result folder.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "analysis/statistic_name.hpp"
#include "analysis/sweep/plan.hpp"
#include "analysis/sweep/shard.hpp"

namespace backbook::analysis {

struct SweepOptions {
  Shard shard;
  std::filesystem::path folder;
  std::vector<StatisticName> shown;  ///< The columns of the overview.
  std::function<void(const std::string&)> note;
};

struct SweepOutcome {
  Display overview;
  std::vector<std::string> failed_tests, notes;
};

/// Takes up an interrupted sweep with the same inputs in the same folder.
SweepOutcome run_sweep(const SweepPlan& plan, const SweepOptions& options, const Execution& execution);

}  // namespace backbook::analysis
