// Runs the points of a sweep into a result folder.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "analysis/statistic_name.hpp"
#include "analysis/sweep/plan.hpp"

namespace backbook::analysis {

/// One of `count` runs of neighbouring points, so that the shards' rows follow one another in sweep.csv.
struct Shard {
  std::size_t number = 1, count = 1;

  /// Reads I/N.
  static Shard parse(const std::string& text);
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::size_t begin(std::size_t points) const { return points * (number - 1) / count; }
  [[nodiscard]] std::size_t end(std::size_t points) const { return points * number / count; }
};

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
