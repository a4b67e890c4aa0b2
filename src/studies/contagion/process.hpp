// The lapse process of Barsotti, Milhaud and Salhi (2016), equations 1 to 4. Time is counted in periods.
//
//   intensity(t) = floor + (initial - floor) e^(-decay t) + the sum of jump e^(-decay (t - time of jump))
//
// Each lapse and each market trigger brings an exponentially distributed jump.
#pragma once

#include <cmath>

namespace backbook::contagion {

/// The market rate F follows dF/F = drift dt + volatility dW. A trigger fires each time that it has risen by
/// `barrier` since the last one.
struct Market {
  double drift = 0, volatility = 0, barrier = 0;

  [[nodiscard]] double log_drift() const { return drift - volatility * volatility / 2; }
  [[nodiscard]] double log_barrier() const { return std::log1p(barrier); }
};

struct Process {
  double initial = 0, floor = 0, decay = 0;
  double imitation_jump = 0, market_jump = 0;  ///< Mean sizes.
  Market market;

  /// The speed at which an excess of intensity fades, once the lapses that it provokes are counted.
  [[nodiscard]] double net_decay() const { return decay - imitation_jump; }
  [[nodiscard]] bool has_triggers() const { return market_jump > 0; }
};

/// phi(u): the lapses that one unit of extra intensity brings within a time u, imitation included.
inline double response(double net_decay, double u) {
  return net_decay == 0 ? u : -std::expm1(-net_decay * u) / net_decay;
}

/// psi(u): the integral of phi from 0 to u.
inline double accumulated_response(double net_decay, double u) {
  const double x = net_decay * u;
  return std::abs(x) < 1e-4 ? u * u * (0.5 - x / 6 + x * x / 24) : (u - response(net_decay, u)) / net_decay;
}

}  // namespace backbook::contagion
