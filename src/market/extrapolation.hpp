// The valuation curve: market rates up to the last liquid point, and a rule beyond it.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "input/keys.hpp"
#include "market/yield_curve.hpp"

namespace backbook {

struct Extrapolation {
  enum class Rule { none, linear, smith_wilson, smoothing_point };

  Rule rule = Rule::none;
  int last_liquid_point = 0;  ///< For `smoothing_point`, the first smoothing point.
  double ultimate_rate = 0;
  int ultimate_maturity = 0;  ///< For `smith_wilson`, the convergence point.
  std::optional<double> alpha;
  std::vector<std::pair<int, double>> forward_weights;  ///< `smoothing_point`: maturity and weight.
  std::vector<double> wilson_weights;                   ///< `smith_wilson`: see `prepare`.

  /// The longest market maturity that a valuation curve of this length depends on.
  [[nodiscard]] int market_reach(int longest) const;

  /// Settles what stays fixed on every path: Smith-Wilson's alpha and matrix, and the forward weights, for
  /// which `curve_weights` (those of the curve's file) stand in if the configuration gives none.
  /// `opening` must reach 150 years. Returns what is wrong, if anything.
  std::optional<std::string> prepare(const SpotRates<double>& opening, int longest,
                                     const std::vector<std::pair<int, double>>& curve_weights = {});

  /// Fills all of `curve`. `market` must reach `market_reach`.
  template <class Number>
  void apply(const SpotRates<Number>& market, YieldCurve<Number>& curve,
             double ultimate_rate_shift = 0) const {
    const int liquid = rule == Rule::none ? curve.longest() : std::min(last_liquid_point, curve.longest());
    for (int m = 1; m <= liquid; ++m) curve.set_spot(m, market[m]);
    if (liquid == curve.longest()) return;
    const double ultimate = ultimate_rate + ultimate_rate_shift;
    if (rule == Rule::linear) extend_linearly(market, curve, ultimate);
    if (rule == Rule::smith_wilson) extend_by_smith_wilson(curve, ultimate);
    if (rule == Rule::smoothing_point) extend_from_smoothing_point(market, curve, ultimate);
  }

 private:
  /// The larger of the market rate and the straight line from y(L) to the ultimate rate.
  template <class Number>
  void extend_linearly(const SpotRates<Number>& market, YieldCurve<Number>& curve, double ultimate) const {
    const int last = last_liquid_point;
    for (int m = last + 1; m <= curve.longest(); ++m) {
      const double share = std::min(1.0, static_cast<double>(m - last) / (ultimate_maturity - last));
      curve.set_spot(m, max(market[m], market[last] + (ultimate - market[last]) * share));
    }
  }

  /// P(t) e^(wt) - 1 is a fixed linear function of the same quantity at the liquid maturities.
  template <class Number>
  void extend_by_smith_wilson(YieldCurve<Number>& curve, double ultimate) const {
    // The method yields negative prices when the last liquid forward exceeds w + alpha.
    constexpr double least_price = 1e-12;
    const double* weight = wilson_weights.data();
    for (int t = last_liquid_point + 1; t <= curve.longest(); ++t) {
      Number scaled = 1.0;
      double growth = 1;
      for (int u = 1; u <= last_liquid_point; ++u) {
        growth *= 1 + ultimate;
        scaled += *weight++ * (curve.price[u] * growth - 1.0);
      }
      curve.set_log_price(t, log(max(scaled * std::pow(1 + ultimate, -t), least_price)));
    }
  }

  /// f(L, L + h) = w + (F - w)(1 - e^(-alpha h)) / (alpha h), where F is the last liquid forward rate.
  template <class Number>
  void extend_from_smoothing_point(const SpotRates<Number>& market, YieldCurve<Number>& curve,
                                   double ultimate) const {
    const int last = last_liquid_point;
    const double w = std::log1p(ultimate);
    Number forward = 0.0;
    for (const auto& [maturity, weight] : forward_weights) {
      const int from = maturity == last ? last - 1 : last;
      forward += weight / (maturity - from) * (log_price_of(market, from) - log_price_of(market, maturity));
    }
    const Number at_last = log_price_of(market, last);
    for (int h = 1; last + h <= curve.longest(); ++h) {
      curve.set_log_price(last + h, at_last - w * h + (forward - w) * (std::expm1(-*alpha * h) / *alpha));
    }
  }
};

/// Reads the key `extrapolation` of `valuation`.
Extrapolation read_extrapolation(Section& valuation);

}  // namespace backbook
