// The Hull-White short rate, dr = a (theta(t) - r) dt + sigma dW. With r(t) = E r(t) + x(t),
//   ln P(t, m) = (a table computed here) - B(m) x(t).
// Kubitza, Berdin and Gründl (2019), equations 3, 4 and 26 to 31.
#pragma once

#include <vector>

#include "market/yield_curve.hpp"

namespace backbook {

/// theta(t) = after + (before - after) / (1 + exp(steepness (t - midpoint))).
struct MeanLevel {
  double before = 0, after = 0, steepness = 0, midpoint = 0;
  double operator()(double time) const;
};

struct HullWhite {
  double short_rate = 0, speed = 0, volatility = 0;
  MeanLevel mean_level;
  double market_price_of_risk = 0;
  bool fits_curve = false;  ///< Then theta follows from the opening curve; only speed and volatility count.
};

/// (1 - e^(-speed time)) / speed, which tends to `time`. For the short rate's speed this is B(time).
double decayed_time(double speed, double time);

/// The integral of B over [0, time].
double integral_of_b(double speed, double time);

/// V(u) for u = 0..last: the variance of the integral of x over u years, sigma^2 times the integral of B^2.
std::vector<double> integrated_variances(double speed, double volatility, int last);

/// ln P(t, m) at x = 0, as [t][m] for t = 0..years and m = 0..longest. `volatility_scale` acts on the sigma^2
/// terms alone. A model that fits the curve needs `opening` up to years + longest.
std::vector<std::vector<double>> mean_log_prices(const HullWhite& model, double volatility_scale, int years,
                                                 int longest, const SpotRates<double>& opening = {});

}  // namespace backbook
