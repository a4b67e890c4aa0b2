// h(s), the expected number of market triggers per period at time s: the sum over j of the density of the
// time at which the log of the market rate first reaches j barriers (Barsotti, Milhaud and Salhi 2016,
// equations 9 to 12).
#pragma once

#include "studies/contagion/process.hpp"

namespace backbook::contagion {

class TriggerRate {
 public:
  explicit TriggerRate(const Market& market);

  /// For s > 0. It costs at most 36 exponentials, however many triggers there are.
  [[nodiscard]] double operator()(double s) const;

  /// The first time from s on at which h is not negligible. May be infinite.
  [[nodiscard]] double next_active(double s) const;
  /// A length from s on over which h is smooth enough for a ten-point Gauss rule.
  [[nodiscard]] double smooth_length(double s) const;
  /// An upper bound on the expected number of triggers by time t.
  [[nodiscard]] double most_expected(double t) const;

 private:
  [[nodiscard]] double spacing(double s) const;
  [[nodiscard]] double centre(double s) const;
  [[nodiscard]] double first_pending(double s) const;

  double nu_, sigma_, b_;
};

}  // namespace backbook::contagion
