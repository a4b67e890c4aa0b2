// Bond prices and book values, on doubles or on lanes.
#pragma once

#include <array>
#include <vector>

#include "company/input/settings.hpp"
#include "market/yield_curve.hpp"
#include "numerics/unrolled.hpp"

namespace backbook::company {

/// Walks up the maturities with Z(m) = P(m) (1 + s)^-m and its running sum, for several sets of prices P at
/// once.
template <class Number, std::size_t Columns>
class BondPricer {
 public:
  struct YearlyDiscount {
    Number factor;  ///< 1 / (1 + s).
  };

  /// `prices` has at least `Columns` sets, each indexed by maturity.
  [[gnu::always_inline]] BondPricer(const Number* const* prices, const Number& spread)
      : BondPricer(prices, YearlyDiscount{1.0 / (1.0 + spread)}) {}
  [[gnu::always_inline]] BondPricer(const Number* const* prices, const YearlyDiscount& discount)
      : yearly_(discount.factor) {
    unrolled<Columns>([&](std::size_t column) {
      prices_[column] = prices[column];
      annuity_[column] = 0.0;
    });
  }

  [[gnu::always_inline]] void step() {
    survival_ *= yearly_;
    ++maturity_;
    unrolled<Columns>([&](std::size_t column) { annuity_[column] += discount(column); });
  }
  /// It never goes back, so take bonds in order of maturity.
  [[gnu::always_inline]] void move_to(int maturity) {
    while (maturity_ < maturity) step();
  }

  /// Per unit of face.
  [[nodiscard, gnu::always_inline]] Number price(std::size_t column, const Number& coupon) const {
    return coupon * annuity_[column] + discount(column);
  }
  [[nodiscard, gnu::always_inline]] Number par_coupon() const { return (1.0 - discount(0)) / annuity_[0]; }

 private:
  [[nodiscard, gnu::always_inline]] Number discount(std::size_t column) const {
    return prices_[column][maturity_] * survival_;
  }

  std::array<const Number*, Columns> prices_;
  std::ptrdiff_t maturity_ = 0;
  Number yearly_, survival_ = 1.0;
  std::array<Number, Columns> annuity_;
};

/// m P(m) / (1 + y(m)). A bond's price under these, over its true price, is its modified duration.
template <class Number>
void fill_duration_weights(const YieldCurve<Number>& curve, std::vector<Number>& weights) {
  for (std::size_t m = 1; m < weights.size(); ++m)
    weights[m] = static_cast<double>(m) * curve.price[m] / (1.0 + curve.spot[m]);
}

/// The book value, which never exceeds cost, after a year-end. `was_below` (1 or 0) carries the moderate
/// method's memory.
template <class Number>
[[gnu::always_inline]] inline Number impaired(const Impairment& rule, const Number& book,
                                              const Number& market, const Number& cost, Number* was_below) {
  const auto below = market < rule.threshold * book;
  const Number unimpaired = max(book, min(market, cost));
  if (!rule.moderate) return select(below, market, unimpaired);
  const Number written_down = book - rule.moderate_share * *was_below * (book - market);
  *was_below = select(below, Number(1.0), Number(0.0));
  return select(below, written_down, unimpaired);
}

}  // namespace backbook::company
