// The volatility adjustment (Directive, Art. 77d; Art. 49-51a), on doubles or on lanes.
#pragma once

#include "market/yield_curve.hpp"
#include "solvency/rules.hpp"

namespace backbook::solvency {

inline constexpr const char* adjusted_twice =
    "the opening curve has one already; read the sheet RFR_spot_no_VA, or remove this key";

/// The reference portfolio's holding at one of the market's spreads.
struct ReferenceBonds {
  std::size_t spread = 0;
  double weight = 0, country_weight = 0;
  double average = 0;  ///< Of that spread over 30 years.
  double default_cost = 0;
  bool of_states = false;
};

template <class Number>
Number risk_correction(const Rules& rules, const ReferenceBonds& bonds, const Number& spread) {
  const VolatilityRules& v = rules.volatility_adjustment;
  const double m = bonds.average,
               of_average = (bonds.of_states ? v.state_correction : v.other_correction) * m;
  if (rules.volatility_adjustment.edition == Edition::of_2016)
    return bonds.of_states ? of_average : std::max(of_average, bonds.default_cost);
  const std::array<double, 3>& slopes = bonds.of_states ? v.state_slopes : v.other_slopes;
  return min(slopes[0] * clamp(spread, 0.0, m) + slopes[1] * clamp(spread - m, 0.0, m) +
                 slopes[2] * max(spread - 2 * m, 0.0),
             of_average);
}

/// Of the currency's portfolio or of the country's. Until 2027, the states' spread and that of the rest are
/// each at least 0.
template <class Number>
Number corrected_spread(const Rules& rules, const std::vector<ReferenceBonds>& portfolio,
                        const std::vector<Number>& spreads, double ReferenceBonds::*weight) {
  Number of_states = 0.0, of_others = 0.0, correction = 0.0;
  for (const ReferenceBonds& bonds : portfolio) {
    (bonds.of_states ? of_states : of_others) += bonds.*weight * spreads[bonds.spread];
    correction += bonds.*weight * risk_correction(rules, bonds, spreads[bonds.spread]);
  }
  if (rules.volatility_adjustment.edition == Edition::of_2016)
    return max(of_states, 0.0) + max(of_others, 0.0) - correction;
  return of_states + of_others - correction;
}

/// From 2027: the assets' fall when their spreads widen, over the best estimate's under an adjustment of that
/// size.
template <class Number>
Number sensitivity_ratio(const Number& fall_in_assets, const Number& fall_in_best_estimate) {
  return clamp(ratio(fall_in_assets, fall_in_best_estimate, Number(1.0)), 0.0, 1.0);
}

/// From the two corrected spreads, before rounding. `sensitivity` and `debt_share` count from 2027.
template <class Number>
Number volatility_adjustment(const Rules& rules, const Number& of_currency, const Number& of_country,
                             const Number& sensitivity, double debt_share) {
  const VolatilityRules& v = rules.volatility_adjustment;
  const Number excess = max(of_country - v.country_multiple * of_currency, 0.0);
  if (rules.volatility_adjustment.edition == Edition::of_2016)
    return v.application * (of_currency + select(of_country > v.country_trigger, excess, Number(0.0)));
  const Number phased_in = clamp(
      ratio(debt_share * of_country - v.country_trigger, Number(v.country_phase_in), Number(1.0)), 0.0, 1.0);
  return v.application * sensitivity * (of_currency + phased_in * excess);
}

/// Puts it on market rates that are then extrapolated. From 2027 it compounds, and the forward rates past the
/// last liquid point stay as they are. `liquid` is that point, or 0 without an extrapolation.
template <class Number>
void add_volatility_adjustment(Edition edition, int liquid, const Number& adjustment,
                               SpotRates<Number>& market) {
  for (int m = 1; m < static_cast<int>(market.size()); ++m) {
    if (edition == Edition::of_2016) {
      market[m] += adjustment;
    } else {
      const double share = liquid > 0 && m > liquid ? static_cast<double>(liquid) / m : 1;
      market[m] += (1.0 + market[m]) * expm1(share * log(1.0 + adjustment));
    }
  }
}

}  // namespace backbook::solvency
