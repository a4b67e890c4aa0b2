// The contagion process from counts per period. The jumps are not observed, so there is no simple likelihood:
// the market's part comes from a regression on past triggers, and the rest from how the residuals persist.
#pragma once

#include <vector>

#include "studies/contagion/calibration/trigger_times.hpp"

namespace backbook::calibration {

struct LapseHistory {
  std::vector<double> counts;              ///< Entry d is for the period (d, d + 1].
  std::vector<TriggerTimes> trigger_sets;  ///< Equally likely. None if triggers are off.

  /// The mean over the sets.
  [[nodiscard]] double triggers() const;
};

/// The periods [first, end) are left out, for the jackknife.
struct Omission {
  std::size_t first = 0, end = 0;
};

struct MomentFit {
  enum class Flaw { none, no_clustering, no_fading, no_convergence, no_imitation };
  Flaw flaw = Flaw::none;
  contagion::Process process;  ///< Without its market. `initial` is the mean count.
  /// By lag from 0: what the doubt about the triggers' times adds to the residuals' autocovariance, for a
  /// market jump of 1, and what is left of that autocovariance without it.
  std::vector<double> timing, autocovariance;
};

MomentFit fit_moments(const LapseHistory& history);

/// The same without some periods. It starts from the `whole` fit and keeps its `timing`.
MomentFit refit_moments(const LapseHistory& history, const Omission& omitted, const MomentFit& whole);

}  // namespace backbook::calibration
