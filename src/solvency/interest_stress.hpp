// The standard formula's interest shocks (Art. 166-167), on doubles or on lanes.
#pragma once

#include "market/extrapolation.hpp"
#include "solvency/volatility_adjustment.hpp"

namespace backbook::solvency {

template <class Number>
[[gnu::always_inline]] inline Number rate_shocked_up(const Rules& rules, int maturity, const Number& rate) {
  const InterestShocks& s = rules.interest;
  if (rules.interest.edition == Edition::of_2016) return rate + max(s.least_rise, s.up[maturity] * abs(rate));
  return rate * (1 + s.up[maturity]) + s.up_shift[maturity];
}

/// From 2027 a floor follows, once the rates have been extrapolated.
template <class Number>
[[gnu::always_inline]] inline Number rate_shocked_down(const Rules& rules, int maturity, const Number& rate) {
  const InterestShocks& s = rules.interest;
  if (rules.interest.edition == Edition::of_2016) return min(rate, rate * (1 - s.down[maturity]));
  return rate * (1 - s.down[maturity]) - s.down_shift[maturity];
}

template <class Number>
Number above_floor(const Rules& rules, int maturity, const Number& shocked_rate) {
  return rules.interest.edition == Edition::of_2016 ? shocked_rate
                                                    : max(shocked_rate, rules.interest.floor[maturity]);
}

/// The two shocked forms of a curve.
template <class Number>
class ShockedCurves {
 public:
  YieldCurve<Number> up, down;

  explicit ShockedCurves(int longest = 0) : up(longest), down(longest) {}

  /// `base` is `market` extrapolated. Until 2027 the shocks act on that. From then on they act on all market
  /// rates, those in the last liquid forward too, and these are extrapolated again toward a shifted ultimate
  /// rate, with any volatility `adjustment`. The floor comes last.
  void update(const Rules& rules, const Extrapolation& extrapolation, const SpotRates<Number>& market,
              const YieldCurve<Number>& base, const Number* adjustment = nullptr) {
    if (rules.interest.edition == Edition::of_2016) {
      for (int m = 1; m <= up.longest(); ++m)
        up.set_spot_with(down, m, rate_shocked_up(rules, m, base.spot[m]),
                         rate_shocked_down(rules, m, base.spot[m]));
      return;
    }
    const int reach = extrapolation.market_reach(up.longest());
    shocked_.resize(reach + 1);
    for (int m = 1; m <= reach; ++m) shocked_[m] = rate_shocked_up(rules, m, market[m]);
    if (adjustment != nullptr)
      add_volatility_adjustment(rules.volatility_adjustment.edition, extrapolation.last_liquid_point,
                                *adjustment, shocked_);
    extrapolation.apply(shocked_, up, rules.interest.ultimate_rate_shift);
    for (int m = 1; m <= reach; ++m) shocked_[m] = rate_shocked_down(rules, m, market[m]);
    if (adjustment != nullptr)
      add_volatility_adjustment(rules.volatility_adjustment.edition, extrapolation.last_liquid_point,
                                *adjustment, shocked_);
    extrapolation.apply(shocked_, down, -rules.interest.ultimate_rate_shift);
    for (int m = 1; m <= down.longest(); ++m) {
      const Number floored = above_floor(rules, m, down.spot[m]);
      if (any(floored > down.spot[m])) down.set_spot(m, floored);
    }
  }

  /// For bonds, which are priced on market rates at every maturity. From 2027 those move as the valuation
  /// curve does.
  void update_for_bonds(const Rules& rules, const YieldCurve<Number>& market,
                        const YieldCurve<Number>& valuation, const ShockedCurves& of_valuation) {
    static const Extrapolation none;
    if (rules.interest.edition == Edition::of_2016) return update(rules, none, market.spot, market);
    for (int m = 1; m <= up.longest(); ++m) {
      const Number above_valuation = market.spot[m] - valuation.spot[m];
      up.set_spot(m, of_valuation.up.spot[m] + above_valuation);
      down.set_spot(m, of_valuation.down.spot[m] + above_valuation);
    }
  }

 private:
  SpotRates<Number> shocked_;
};

/// A valuation curve and its two shocked forms.
template <class Number>
struct ValuationCurves {
  YieldCurve<Number> base;
  ShockedCurves<Number> shocked;

  /// The basic ones.
  ValuationCurves(const Rules& rules, const Extrapolation& extrapolation, const SpotRates<Number>& market,
                  int longest)
      : base(longest), shocked(longest) {
    extrapolation.apply(market, base);
    shocked.update(rules, extrapolation, market, base);
  }

  /// The same with a volatility adjustment, which no shock moves.
  [[nodiscard]] ValuationCurves adjusted(const Rules& rules, const Extrapolation& extrapolation,
                                         const SpotRates<Number>& market, const Number& adjustment) const {
    ValuationCurves with = *this;
    SpotRates<Number> raised = market;
    add_volatility_adjustment(rules.volatility_adjustment.edition, extrapolation.last_liquid_point,
                              adjustment, raised);
    extrapolation.apply(raised, with.base);
    if (rules.interest.edition == Edition::of_2027) {
      with.shocked.update(rules, extrapolation, market, base, &adjustment);
      return with;
    }
    for (int m = 1; m <= base.longest(); ++m) {
      const Number added = with.base.spot[m] - base.spot[m];
      with.shocked.up.set_spot_with(with.shocked.down, m, shocked.up.spot[m] + added,
                                    shocked.down.spot[m] + added);
    }
    return with;
  }
};

/// Says so if the rules of 2027 lack the extrapolation that their shocks past 20 years rest on.
inline std::vector<std::string> notes_on_shocks(const Rules& rules, const Extrapolation& extrapolation,
                                                int longest) {
  if (rules.interest.edition == Edition::of_2016 || extrapolation.rule != Extrapolation::Rule::none ||
      longest <= 20)
    return {};
  return {
      "the rules of 2027 extrapolate the shocked curve again, but there is no extrapolation, so long rates "
      "take the full shock of market rates; set valuation.extrapolation to {model: smoothing_point, "
      "ultimate_rate: RATE}, or in a company to {model: by_rules, ultimate_rate: RATE}"};
}

}  // namespace backbook::solvency
