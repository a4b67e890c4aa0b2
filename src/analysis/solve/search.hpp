// Finds where a noisy, perhaps stepped response meets a target, in a small fixed number of runs.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

namespace backbook::analysis {

/// One run.
struct Trial {
  double value = 0;  ///< Of the key.
  double achieved = 0, std_error = 0;
  double paths = 0;  ///< On which the response is defined.
};

struct Problem {
  double low = 0, high = 0, target = 0;
  bool whole = false;  ///< The key takes whole numbers only.
  std::size_t most_runs = 0;
  std::function<Trial(double value)> run;
};

struct Search {
  std::vector<Trial> trials;  ///< In the order in which they ran.
  /// The lowest crossing found. Where the response jumps over the target, the first value past the jump.
  std::optional<Trial> solution;
  /// Set if the solution is not within `target_tolerance` of the target: the last value before the jump.
  std::optional<Trial> before_jump;
  /// Of the solution, due to sampling. Nothing if the range is too narrow to tell.
  std::optional<double> std_error;

  std::size_t crossings = 0;  ///< Seen in the opening scan.
  /// How far the response turns back against its overall direction; 0 if it is monotone in the scan.
  double reversal = 0;
};

inline constexpr double target_tolerance = 1e-4;

/// Every value tried has few digits, so that the user can type the very number that was run.
Search search(const Problem& problem);

}  // namespace backbook::analysis
