// The moments of the process at a finite time, for any sign of the net decay and of the market's drift.
// The means are equations 20 and 21 of Barsotti, Milhaud and Salhi (2016).
#pragma once

#include <vector>

#include "studies/contagion/trigger_rate.hpp"

namespace backbook::contagion {

struct Means {
  double intensity = 0, lapses = 0, triggers = 0;
};

class ExactMoments {
 public:
  /// The work grows with the periods, the expected triggers and |net decay| x periods.
  ExactMoments(const Process& process, int periods);

  /// At a time from 0 to `periods`.
  [[nodiscard]] Means means(double t) const;
  [[nodiscard]] double intensity_variance(double t) const;

 private:
  /// With R[w](t) the integral of w(t - s) h(s) up to t: R[1], A = R[e^(-kappa u)] and R[phi].
  struct Knot {
    double time = 0, triggers = 0, intensity = 0, lapses = 0;
  };

  [[nodiscard]] Knot advanced(const Knot& from, double to) const;
  [[nodiscard]] Knot knot_at(double t) const;
  [[nodiscard]] std::vector<double> cuts_from_both_ends(double t) const;

  Process process_;
  double kappa_;
  TriggerRate rate_;
  std::vector<Knot> knots_;  ///< So close that one Gauss rule is accurate between neighbours.
};

}  // namespace backbook::contagion
