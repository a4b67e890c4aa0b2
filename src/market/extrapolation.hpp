// The valuation curve: market rates up to the last liquid point, and a rule beyond it.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "input/keys.hpp"
#include "market/curve/opening_curve.hpp"
#include "market/smith_wilson.hpp"

namespace backbook {

struct Extrapolation {
  enum class Rule { none, linear, smith_wilson, smoothing_point };

  Rule rule = Rule::none;
  int last_liquid_point = 0;  ///< For `smoothing_point`, the first smoothing point.
  double ultimate_rate = 0;
  int ultimate_maturity = 0;  ///< For `smith_wilson`, the convergence point.
  std::optional<double> alpha;
  std::vector<std::pair<int, double>> forward_weights;  ///< `smoothing_point`: maturity and weight.
  std::optional<int> previous_liquid_point;  ///< `smoothing_point`: where its first forward rate starts.
  SmithWilson smith_wilson;
  /// With `by_rules` it stands as `smith_wilson`, and the user may leave these two to the curve's file.
  bool by_rules = false, lacks_ultimate_rate = false, lacks_last_liquid_point = false;
  bool phases_in = false;

  /// Takes what the user has left out from EIOPA's sheet, if that is the curve.
  [[nodiscard]] Extrapolation completed_by(const OpeningCurve& file) const;
  /// The method that takes the place of `smith_wilson` from 2027, at a date in this calendar year.
  [[nodiscard]] Extrapolation as_revised(int calendar_year) const;

  /// The longest market maturity that a valuation curve of this length depends on.
  [[nodiscard]] int market_reach(int longest) const;

  /// Settles what stays fixed on every path, and what the configuration leaves to the curve's file.
  /// `opening` must reach 150 years. Returns what is wrong, if anything.
  std::optional<std::string> prepare(const SpotRates<double>& opening, int longest, const OpeningCurve& file);

  /// Where the rule does not suit the curve. Call `prepare` first.
  [[nodiscard]] std::vector<std::string> notes_on(const SpotRates<double>& opening, int longest,
                                                  const OpeningCurve& file) const;

  /// Fills all of `curve`. `market` must reach `market_reach`.
  template <class Number>
  void apply(const SpotRates<Number>& market, YieldCurve<Number>& curve,
             double ultimate_rate_shift = 0) const {
    const int liquid = rule == Rule::none ? curve.longest() : std::min(last_liquid_point, curve.longest());
    for (int m = 1; m <= liquid; ++m) curve.set_spot(m, market[m]);
    if (liquid == curve.longest()) return;
    const double ultimate = ultimate_rate + ultimate_rate_shift;
    if (rule == Rule::linear) extend_linearly(market, curve, ultimate);
    if (rule == Rule::smith_wilson) smith_wilson.extend(curve, ultimate);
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

  /// f(L, L + h) = w + (F - w)(1 - e^(-alpha h)) / (alpha h), where F is the last liquid forward rate.
  template <class Number>
  void extend_from_smoothing_point(const SpotRates<Number>& market, YieldCurve<Number>& curve,
                                   double ultimate) const {
    const int last = last_liquid_point;
    const double w = std::log1p(ultimate);
    Number forward = 0.0;
    for (const auto& [maturity, weight] : forward_weights) {
      const int from = maturity == last ? *previous_liquid_point : last;
      forward += weight / (maturity - from) * (log_price_of(market, from) - log_price_of(market, maturity));
    }
    const Number at_last = log_price_of(market, last);
    for (int h = 1; last + h <= curve.longest(); ++h) {
      curve.set_log_price(last + h, at_last - w * h + (forward - w) * (std::expm1(-*alpha * h) / *alpha));
    }
  }
};

/// Of a fixed volatility adjustment.
inline constexpr Range adjustment_range = Range::rate(-0.02, 0.05);

/// Reads the key `extrapolation` of `valuation`. Only a balance sheet has year-ends, and so takes `by_rules`.
Extrapolation read_extrapolation(Section& valuation, bool of_balance_sheet = false);

}  // namespace backbook
