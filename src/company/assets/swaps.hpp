// Interest-rate swaps. Each year the fixed rate is exchanged for last year-end's one-year rate, so any number
// of them is two amounts for each year. On doubles or on lanes.
#pragma once

#include <span>

#include "company/input/settings.hpp"

namespace backbook::company {

class SwapLegs {
 public:
  SwapLegs() = default;
  explicit SwapLegs(std::span<const Swap> swaps) {
    for (const Swap& swap : swaps) {
      years_.resize(std::max<std::size_t>(years_.size(), swap.maturity + 1));
      years_[swap.maturity].ending += swap.notional;
      for (int year = 1; year <= swap.maturity; ++year) {
        years_[year].fixed += swap.notional * swap.fixed_rate;
        years_[year].notional += swap.notional;
      }
    }
  }

  [[nodiscard]] bool empty() const { return years_.empty(); }
  [[nodiscard]] int last_year() const { return static_cast<int>(years_.size()) - 1; }

  /// What the company receives at the end of that year.
  template <class Number>
  [[nodiscard]] Number net_payment(int year, const Number& short_rate) const {
    return year <= last_year() ? years_[year].fixed - years_[year].notional * short_rate : Number(0.0);
  }

  /// Just after it. A receiver is worth notional (fixed rate (P(1) + ... + P(m)) + P(m) - 1).
  template <class Number>
  [[nodiscard]] Number value(int year, const YieldCurve<Number>& curve) const {
    Number sum = year < last_year() ? -years_[year + 1].notional : 0.0;
    for (int later = year + 1; later <= last_year(); ++later)
      sum += (years_[later].fixed + years_[later].ending) * curve.price[later - year];
    return sum;
  }

  /// The part of that which the exchange of one later year is worth.
  template <class Number>
  [[nodiscard]] Number value_of_exchange(int year, int later, const YieldCurve<Number>& curve) const {
    const Number& price = curve.price[later - year];
    return years_[later].fixed * price - years_[later].notional * (curve.price[later - year - 1] - price);
  }

 private:
  struct Year {
    double fixed = 0, notional = 0, ending = 0;
  };

  std::vector<Year> years_;
};

}  // namespace backbook::company
