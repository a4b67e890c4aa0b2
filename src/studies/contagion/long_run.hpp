// Where the intensity settles, and what that level depends on (Barsotti, Milhaud and Salhi 2016, equations 25
// to 29).
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "studies/contagion/process.hpp"

namespace backbook::contagion {

struct LongRun {
  double structural = 0, market = 0, contagion = 0;
  double variance = 0;

  [[nodiscard]] double level() const { return (structural + market) / contagion; }
};

/// Nothing if imitation is at least as strong as decay, so that the intensity grows without end.
std::optional<LongRun> long_run(const Process& process);

/// The response of the long-run level to one parameter. NaN where it is not defined.
struct Sensitivity {
  std::string parameter;
  double value = 0, derivative = 0, elasticity = 0;
  double structural_elasticity = 0, market_elasticity = 0, contagion_elasticity = 0;
};

/// One for each key, then for the paper's gamma = 1 / imitation_jump and delta = 1 / market_jump.
/// Empty if there is no long-run level.
std::vector<Sensitivity> sensitivities(const Process& process);

}  // namespace backbook::contagion
