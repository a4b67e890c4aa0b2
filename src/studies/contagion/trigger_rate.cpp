// In standard deviations of the log rate at time s, the barriers stand a spacing d = b / (sigma sqrt s) apart
// and the rate is centred on m = nu sqrt(s) / sigma. With n the normal density,
//
//   s h(s) = the sum over j >= 1 of j d n(j d - m).
#include "studies/contagion/trigger_rate.hpp"

#include <array>
#include <limits>

#include "numerics/scalar_math.hpp"

namespace backbook::contagion {
namespace {

/// The normal density is below 1e-18 this many standard deviations out.
constexpr double normal_reach = 9;
/// Below this spacing the sum is taken as an integral with end corrections, to about 1e-10.
constexpr double dense_spacing = 0.5;

double standard_normal_density(double z) {
  return std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
}

/// The Euler-Maclaurin formula. The derivative of x n(x - m) of order k + 1 at 0 is (k + 1) He_k(m) n(m).
double dense_sum(double d, double m) {
  // The Bernoulli numbers B(k + 2) over (k + 2)!, for k = 0, 2, ...
  constexpr std::array bernoulli{1.0 / 12,       -1.0 / 720,     1.0 / 30240,
                                 -1.0 / 1209600, 1.0 / 47900160, -691.0 / 1307674368000};
  double correction = 0, hermite = 1, hermite_before = 0, d_power = d, k = 0;
  for (const double coefficient : bernoulli) {
    correction += coefficient * d_power * (k + 1) * hermite;
    hermite_before = m * hermite - k * hermite_before;
    hermite = m * hermite_before - (k + 1) * hermite;
    d_power *= d * d;
    k += 2;
  }
  const double density = standard_normal_density(m);
  return (density + m * normal_cdf(m)) / d - correction * density;
}

}  // namespace

TriggerRate::TriggerRate(const Market& market)
    : nu_(market.log_drift()), sigma_(market.volatility), b_(market.log_barrier()) {}

double TriggerRate::spacing(double s) const { return b_ / (sigma_ * std::sqrt(s)); }

double TriggerRate::centre(double s) const { return nu_ * std::sqrt(s) / sigma_; }

/// The number of the first trigger that may be still to come.
double TriggerRate::first_pending(double s) const {
  return max(1, std::ceil((nu_ * s - normal_reach * sigma_ * std::sqrt(s)) / b_));
}

double TriggerRate::operator()(double s) const {
  const double d = spacing(s), m = centre(s);
  if (d < dense_spacing) return dense_sum(d, m) / s;
  double sum = 0;
  for (auto j = static_cast<long>(first_pending(s));; ++j) {
    const double level = static_cast<double>(j) * d;
    if (level - m > normal_reach) return sum / s;
    sum += level * standard_normal_density(level - m);
  }
}

double TriggerRate::next_active(double s) const {
  // Solves level - nu s = reach sqrt(s) for s.
  const double level = first_pending(s) * b_, reach = normal_reach * sigma_;
  const double discriminant = reach * reach + 4 * nu_ * level;
  if (discriminant <= 0) return std::numeric_limits<double>::infinity();
  return max(s, power(2 * level / (reach + std::sqrt(discriminant)), 2));
}

double TriggerRate::smooth_length(double s) const {
  if (spacing(s) < dense_spacing) return s / 4;
  // No term of the sum moves by more than three standard deviations.
  return 3 * s / (normal_reach / 2 + std::abs(centre(s)));
}

double TriggerRate::most_expected(double t) const {
  // The count is the running maximum of the log rate, in whole barriers.
  double noise = sigma_ * std::sqrt(2 * t / std::numbers::pi);
  if (nu_ != 0) noise = min(noise, sigma_ * sigma_ / (2 * std::abs(nu_)));
  return (max(nu_, 0) * t + noise) / b_;
}

}  // namespace backbook::contagion
