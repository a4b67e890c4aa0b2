// The standard formula's interest shocks (Art. 166-167), on doubles or on lanes.
#pragma once

#include "market/extrapolation.hpp"
#include "solvency/rules.hpp"

namespace backbook::solvency {

template <class Number>
Number rate_shocked_up(const Rules& rules, int maturity, const Number& rate) {
  const InterestShocks& s = rules.interest;
  if (rules.edition == Edition::of_2016) return rate + max(s.least_rise, s.up[maturity] * abs(rate));
  return rate * (1 + s.up[maturity]) + s.up_shift[maturity];
}

template <class Number>
Number rate_shocked_down(const Rules& rules, int maturity, const Number& rate) {
  const InterestShocks& s = rules.interest;
  if (rules.edition == Edition::of_2016) return min(rate, rate * (1 - s.down[maturity]));
  return max(s.floor[maturity], rate * (1 - s.down[maturity]) - s.down_shift[maturity]);
}

/// A valuation curve with its two shocked forms.
template <class Number>
class StressedCurves {
 public:
  YieldCurve<Number> base, up, down;

  explicit StressedCurves(int longest = 0) : base(longest), up(longest), down(longest) {}

  /// Until 2027 the shocks act on the extrapolated curve. From then on they act on all market rates, those in
  /// the last liquid forward too, and these are extrapolated again toward a shifted ultimate rate.
  void update(const Rules& rules, const Extrapolation& extrapolation, const SpotRates<Number>& market) {
    extrapolation.apply(market, base);
    if (rules.edition == Edition::of_2016) {
      for (int m = 1; m <= base.longest(); ++m) {
        up.set_spot(m, rate_shocked_up(rules, m, base.spot[m]));
        down.set_spot(m, rate_shocked_down(rules, m, base.spot[m]));
      }
      return;
    }
    const int reach = extrapolation.market_reach(base.longest());
    shocked_.resize(reach + 1);
    for (int m = 1; m <= reach; ++m) shocked_[m] = rate_shocked_up(rules, m, market[m]);
    extrapolation.apply(shocked_, up, rules.interest.ultimate_rate_shift);
    for (int m = 1; m <= reach; ++m) shocked_[m] = rate_shocked_down(rules, m, market[m]);
    extrapolation.apply(shocked_, down, -rules.interest.ultimate_rate_shift);
  }

 private:
  SpotRates<Number> shocked_;
};

}  // namespace backbook::solvency
