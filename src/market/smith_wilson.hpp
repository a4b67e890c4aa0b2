// Smith-Wilson extrapolation past the last liquid point L, on doubles or on lanes.
//
// With w = ln(1 + the ultimate forward rate), write S(t) = P(t) e^(wt). The method's curve through the prices
// at 1..L continues as
//   S(L + h) = S(L) + S'(L) (1 - e^(-alpha h)) / alpha,
// and its slope S'(L) is a weighted sum of S(1) - 1, ..., S(L) - 1, with weights that depend on alpha alone.
#pragma once

#include <functional>
#include <optional>

#include "market/yield_curve.hpp"

namespace backbook {

class SmithWilson {
 public:
  /// The forward rate at the convergence point must be this close to w.
  static constexpr double convergence_tolerance = 1e-4;

  SmithWilson() = default;
  SmithWilson(int last_liquid_point, int convergence_point, double alpha);

  /// The rates up to L for a given alpha, if there are any. Between quoted swaps they depend on it.
  using LiquidRates = std::function<std::optional<YieldCurve<double>>(double alpha)>;

  /// EIOPA's choice: the smallest alpha from 0.05 that converges on its curve, if one up to 1 does.
  static std::optional<double> smallest_alpha(int last_liquid_point, int convergence_point,
                                              const LiquidRates& curve_for, double ultimate_rate);

  /// `curve` holds its rates up to L, and gets the rest.
  template <class Number>
  void extend(YieldCurve<Number>& curve, double ultimate_rate) const {
    const Tail<Number> tail = tail_of(curve, ultimate_rate);
    const Number decay = exp(-tail.alpha), rise = tail.slope / tail.alpha;
    Number left = 1.0;
    for (int t = liquid_ + 1; t <= curve.longest(); ++t) {
      left *= decay;
      curve.set_log_price(t, log(tail.level + rise * (1.0 - left)) - t * std::log1p(ultimate_rate));
    }
  }

  /// The alpha that this curve is extended with.
  [[nodiscard]] double alpha_for(const YieldCurve<double>& curve, double ultimate_rate) const {
    return tail_of(curve, ultimate_rate).alpha;
  }

 private:
  struct Speed {
    double alpha;
    std::vector<double> slope_weights;

    Speed(int last_liquid_point, double of_convergence);
  };

  template <class Number>
  struct Tail {
    Number level, slope, alpha;  ///< S(L), S'(L) and alpha.

    Tail(const Speed& speed, const YieldCurve<Number>& curve, double ultimate_rate)
        : level(1.0), slope(0.0), alpha(speed.alpha) {
      double growth = 1;
      for (std::size_t u = 1; u <= speed.slope_weights.size(); ++u) {
        growth *= 1 + ultimate_rate;
        level = curve.price[u] * growth;
        slope += speed.slope_weights[u - 1] * (level - 1.0);
      }
    }

    /// Above 0 where the forward rate, `years` after L, is further from w than the tolerance.
    [[nodiscard]] Number excess_gap(int years) const {
      const Number left = exp(-static_cast<double>(years) * alpha);
      return abs(slope) * left - convergence_tolerance * (level + slope * (1.0 - left) / alpha);
    }
  };

  /// Prices turn negative at some maturity if the forward rate at L is above w + alpha. There, and only
  /// there, alpha is raised until the curve converges.
  template <class Number>
  [[nodiscard]] Tail<Number> tail_of(const YieldCurve<Number>& curve, double ultimate_rate) const {
    Tail<Number> tail(speeds_.front(), curve, ultimate_rate);
    auto too_slow = tail.level * tail.alpha + tail.slope <= 0.0;
    for (std::size_t i = 1; i < speeds_.size() && any(too_slow); ++i) {
      const Tail<Number> raised(speeds_[i], curve, ultimate_rate);
      tail.slope = select(too_slow, raised.slope, tail.slope);
      tail.alpha = select(too_slow, raised.alpha, tail.alpha);
      too_slow = too_slow & (raised.excess_gap(years_to_converge_) > 0.0);
    }
    // Only a forward rate near 100% gets this far. Twice the least alpha keeps its prices positive.
    tail.alpha = select(too_slow, max(tail.alpha, -2.0 * tail.slope / tail.level), tail.alpha);
    return tail;
  }

  int liquid_ = 0, years_to_converge_ = 0;
  std::vector<Speed> speeds_;  ///< The given alpha, then each higher hundredth up to 1.
};

}  // namespace backbook
