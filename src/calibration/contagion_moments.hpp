// The contagion process from counts per period. The jumps are not observed, so there is no simple likelihood:
// the market's part comes from a regression on past triggers, and the rest from how the residuals persist.
#pragma once

#include <vector>

#include "contagion/process.hpp"

namespace backbook::calibration {

struct LapseHistory {
  std::vector<double> counts;    ///< Entry d is for the period (d, d + 1].
  std::vector<double> triggers;  ///< Their times, in order.
};

/// The periods [first, end) are left out, for the jackknife.
struct Omission {
  std::size_t first = 0, end = 0;
  [[nodiscard]] bool covers(std::size_t period) const { return period >= first && period < end; }
};

struct MomentFit {
  enum class Flaw { none, no_clustering, no_fading, no_convergence, no_imitation };
  Flaw flaw = Flaw::none;
  contagion::Process process;          ///< Without its market. `initial` is the mean count.
  std::vector<double> autocovariance;  ///< Of the residuals, by lag from 0.
};

MomentFit fit_moments(const LapseHistory& history, const Omission& omitted = {},
                      double net_decay_guess = 0.2);

}  // namespace backbook::calibration
