// Deferred tax, the transitional, and own funds by tier with how much of each is eligible (Art. 82), on
// doubles or on lanes.
#pragma once

#include <algorithm>

#include "numerics/scalar_math.hpp"
#include "solvency/rules.hpp"

namespace backbook::solvency {

/// The book balance sheet is taken as the tax basis (Art. 15 and 207).
struct DeferredTax {
  double rate = 0;
  /// The tax on the profit that is shown to be probable.
  double on_future_profit = 0, on_future_profit_after_shock = 0;

  /// A liability if positive. Both surpluses are before deferred tax.
  template <class Number>
  [[nodiscard]] Number liability(const Number& market_surplus, const Number& book_surplus) const {
    return max(rate * (market_surplus - book_surplus), -on_future_profit);
  }

  template <class Number>
  [[nodiscard]] Number absorption(const Number& loss, const Number& liability) const {
    return max(min(rate * loss, liability + on_future_profit_after_shock), 0.0);
  }
};

/// The share of the transitional deduction that is left during a calendar year (Directive, Art. 308d).
inline double transitional_share(int calendar_year) {
  return std::clamp((2032 - calendar_year) / 16.0, 0.0, 1.0);
}

/// Tier 1 first.
template <class Number>
using ByTier = std::array<Number, 3>;

template <class Number>
struct Tiers {
  Number unrestricted = 0.0, restricted = 0.0, tier_2 = 0.0, tier_3 = 0.0;

  [[nodiscard]] Number total() const { return unrestricted + restricted + tier_2 + tier_3; }
};

/// Tier 1 debt past its limit falls to tier 2.
template <class Number>
Tiers<Number> within_tier_1_limit(const TierLimits& limits, Tiers<Number> funds) {
  const Number counted =
      min(funds.restricted,
          max(funds.unrestricted, 0.0) * (limits.restricted_tier_1 / (1 - limits.restricted_tier_1)));
  funds.tier_2 += funds.restricted - counted;
  funds.restricted = counted;
  return funds;
}

template <class Number>
Tiers<Number> eligible_for_scr(const TierLimits& limits, const Tiers<Number>& available, const Number& scr) {
  Tiers<Number> funds = within_tier_1_limit(limits, available);
  funds.tier_2 = min(funds.tier_2, limits.tiers_2_and_3 * scr);
  funds.tier_3 = min(funds.tier_3, min(limits.tier_3 * scr, limits.tiers_2_and_3 * scr - funds.tier_2));
  return funds;
}

template <class Number>
Tiers<Number> eligible_for_mcr(const TierLimits& limits, const Tiers<Number>& available, const Number& mcr) {
  const Tiers<Number> funds = within_tier_1_limit(limits, available);
  return {funds.unrestricted, funds.restricted, min(funds.tier_2, limits.tier_2_for_mcr * mcr)};
}

}  // namespace backbook::solvency
