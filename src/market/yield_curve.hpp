// A yield curve at whole maturities, on doubles or on lanes.
#pragma once

#include <vector>

#include "numerics/scalar_math.hpp"

namespace backbook {

/// Annually compounded spot rates y(m), indexed by the maturity m. The entry for 0 is unused.
template <class Number>
using SpotRates = std::vector<Number>;

/// P(m) = (1 + y(m))^-m.
template <class Number>
[[gnu::always_inline]] inline Number price_at(const Number& rate, int maturity) {
  return 1.0 / power(1.0 + rate, maturity);
}

template <class Number>
struct YieldCurve {
  SpotRates<Number> spot;
  std::vector<Number> price;  ///< P(m), with P(0) = 1.

  explicit YieldCurve(int longest = 0) : spot(longest + 1, Number(0.0)), price(longest + 1, Number(1.0)) {}

  [[nodiscard]] int longest() const { return static_cast<int>(spot.size()) - 1; }

  [[gnu::always_inline]] void set_spot(int maturity, const Number& rate) {
    spot[maturity] = rate;
    price[maturity] = price_at(rate, maturity);
  }
  /// The same for two curves at once, which is faster.
  [[gnu::always_inline]] void set_spot_with(YieldCurve& other, int maturity, const Number& rate,
                                            const Number& others_rate) {
    const auto [own, others] = reciprocals(powers(1.0 + rate, 1.0 + others_rate, maturity));
    spot[maturity] = rate;
    price[maturity] = own;
    other.spot[maturity] = others_rate;
    other.price[maturity] = others;
  }
  void set_log_price(int maturity, const Number& log_price) {
    set_spot(maturity, expm1(log_price * (-1.0 / maturity)));
  }
};

/// ln P(m).
template <class Number>
Number log_price_of(const SpotRates<Number>& spot, int maturity) {
  return maturity == 0 ? Number(0.0) : -static_cast<double>(maturity) * log(1.0 + spot[maturity]);
}

}  // namespace backbook
