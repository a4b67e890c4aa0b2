// Bond prices and book values, on doubles or on lanes.
#pragma once

#include <array>
#include <vector>

#include "market/yield_curve.hpp"
#include "participating/input/settings.hpp"

namespace backbook::participating {

/// Z(m) = P(m) (1 + s)^-m and its running sum, under up to four sets of prices P at once.
template <class Number>
class BondTable {
 public:
  static constexpr std::size_t most_columns = 4;
  using Prices = std::array<const Number*, most_columns>;

  explicit BondTable(int longest = 0) : rows_(longest + 1) {}

  /// Fills the first `Columns` columns for the maturities 1..longest.
  template <std::size_t Columns>
  [[gnu::always_inline]] void fill(const Prices& prices, const Number& spread, int longest) {
    const Number yearly = 1.0 / (1.0 + spread);
    Number survival = 1.0;
    std::array<Number, Columns> annuity;
    annuity.fill(0.0);
    for (int m = 1; m <= longest; ++m) {
      survival *= yearly;
#pragma GCC unroll 4
      for (std::size_t column = 0; column < Columns; ++column) {
        const Number discount = prices[column][m] * survival;
        rows_[m][column] = {discount, annuity[column] += discount};
      }
    }
  }

  /// Per unit of face.
  [[nodiscard, gnu::always_inline]] Number price(std::size_t column, const Number& coupon,
                                                 int maturity) const {
    return coupon * rows_[maturity][column].annuity + rows_[maturity][column].discount;
  }
  [[nodiscard]] Number par_coupon(int maturity) const {
    return (1.0 - rows_[maturity][0].discount) / rows_[maturity][0].annuity;
  }

 private:
  struct Entry {
    Number discount, annuity;
  };
  std::vector<std::array<Entry, most_columns>> rows_;
};

/// m P(m) / (1 + y(m)). A bond's price under these, over its true price, is its modified duration.
template <class Number>
void fill_duration_weights(const YieldCurve<Number>& curve, std::vector<Number>& weights) {
  for (std::size_t m = 1; m < weights.size(); ++m)
    weights[m] = static_cast<double>(m) * curve.price[m] / (1.0 + curve.spot[m]);
}

/// The book value after a year-end. `was_below` (1 or 0) carries the moderate method's memory.
template <class Number>
[[gnu::always_inline]] inline Number impaired(const Impairment& rule, const Number& book,
                                              const Number& market, const Number& cost, Number& was_below) {
  const auto below = market < rule.threshold * book;
  const Number unimpaired = select(market > book, min(market, cost), book);
  if (!rule.moderate) return select(below, market, unimpaired);
  const Number written_down = book - rule.moderate_share * was_below * (book - market);
  was_below = select(below, Number(1.0), Number(0.0));
  return select(below, written_down, unimpaired);
}

}  // namespace backbook::participating
