#include "studies/unit_linked/cir.hpp"

#include <cmath>

namespace backbook::unit_linked {

// The usual closed form raises a number near 1 to the power 2 a θ / σ². Written in gap = h - a, with
// h = sqrt(a² + 2σ²), it keeps its digits as σ falls to 0.
double Cir::bond_price(double years) const {
  const double h = std::sqrt(speed * speed + 2 * volatility * volatility);
  const double gap = 2 * volatility * volatility / (h + speed);
  const double s = -std::expm1(-h * years) / (2 * h);
  const double log_term = gap > 0 ? -std::log1p(-gap * s) / gap : s;
  const double log_level = 4 * speed * mean_level / (h + speed) * (log_term - years / 2);
  return std::exp(log_level - 2 * s / (1 - gap * s) * short_rate);
}

}  // namespace backbook::unit_linked
