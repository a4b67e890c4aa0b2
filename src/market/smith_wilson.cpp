#include "market/smith_wilson.hpp"

#include <Eigen/Cholesky>

#include "numerics/roots.hpp"

namespace backbook {

/// S(t) = 1 + the sum over u of H(t, u) q(u), where q fits the liquid prices and
///   H(t, u) = alpha min(t, u) - e^(-alpha max(t, u)) sinh(alpha min(t, u)).
/// H is badly conditioned, so it is solved in extended precision.
SmithWilson::Speed::Speed(int last_liquid_point, double of_convergence) : alpha(of_convergence) {
  using Vector = Eigen::Matrix<long double, Eigen::Dynamic, 1>;
  const long double a = alpha;
  const Vector scaled = a * Vector::LinSpaced(last_liquid_point, 1, last_liquid_point);
  const Vector decay = (-scaled).array().exp(), rise = scaled.array().sinh();
  Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic> kernel(last_liquid_point, last_liquid_point);
  for (int t = 0; t < last_liquid_point; ++t) {
    for (int u = 0; u <= t; ++u) kernel(t, u) = kernel(u, t) = scaled(u) - decay(t) * rise(u);
  }
  const Vector weights = kernel.llt().solve(a * decay(last_liquid_point - 1) * rise);
  slope_weights.assign(weights.begin(), weights.end());
}

SmithWilson::SmithWilson(int last_liquid_point, int convergence_point, double alpha)
    : liquid_(last_liquid_point),
      years_to_converge_(convergence_point - last_liquid_point),
      speeds_{{liquid_, alpha}} {
  for (int hundredths = 1; hundredths <= 100; ++hundredths) {
    if (hundredths / 100.0 > alpha) speeds_.emplace_back(liquid_, hundredths / 100.0);
  }
}

std::optional<double> SmithWilson::smallest_alpha(int last_liquid_point, int convergence_point,
                                                  const LiquidRates& curve_for, double ultimate_rate) {
  const auto excess = [&](double alpha) {
    const std::optional<YieldCurve<double>> curve = curve_for(alpha);
    if (!curve) return 1.0;
    return Tail<double>({last_liquid_point, alpha}, *curve, ultimate_rate)
        .excess_gap(convergence_point - last_liquid_point);
  };
  if (excess(0.05) <= 0) return 0.05;
  for (int hundredths = 6; hundredths <= 100; ++hundredths) {
    if (excess(hundredths / 100.0) <= 0)
      return find_root(excess, (hundredths - 1) / 100.0, hundredths / 100.0);
  }
  return std::nullopt;
}

}  // namespace backbook
