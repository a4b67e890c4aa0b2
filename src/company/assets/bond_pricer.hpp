// The prices of bonds and of loans that are repaid over their term, on doubles or on lanes.
#pragma once

#include <array>
#include <cassert>
#include <vector>

#include "market/yield_curve.hpp"
#include "numerics/unrolled.hpp"

namespace backbook::company {

/// How a face is paid back: all at the end, in equal parts, or within level payments.
enum class Repayment { bullet, linear, annuity };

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

  /// The same for a pricer that has not moved yet, in half as many steps that wait for one another: Horner's
  /// scheme, back from the maturity and two years at a time.
  [[gnu::always_inline]] void jump_to(int maturity) {
    assert(maturity_ == 0);
    const Number two_yearly = yearly_ * yearly_;
    const bool is_odd = maturity % 2 != 0;
    if (is_odd) {
      survival_ = yearly_;
      unrolled<Columns>([&](std::size_t column) { annuity_[column] = prices_[column][maturity]; });
    }
    for (std::ptrdiff_t m = maturity - is_odd; m > 0; m -= 2) {
      survival_ *= two_yearly;
      unrolled<Columns>([&](std::size_t column) {
        const Number* prices = prices_[column];
        annuity_[column] = annuity_[column] * two_yearly + (prices[m] * yearly_ + prices[m - 1]);
      });
    }
    unrolled<Columns>([&](std::size_t column) { annuity_[column] *= yearly_; });
    maturity_ = maturity;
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

/// Of a loan's outstanding face, at the first of so many year-ends that are left.
template <class Number>
Number share_repaid(Repayment repayment, const Number& coupon, int years_left) {
  if (repayment == Repayment::bullet) return years_left == 1 ? 1.0 : 0.0;
  Number saved = 1.0;  // What 1 a year grows to, at the coupon for level payments and else at 0.
  for (int k = 1; k < years_left; ++k)
    saved = (repayment == Repayment::annuity ? saved * (1.0 + coupon) : saved) + 1.0;
  return 1.0 / saved;
}

/// A BondPricer for one maturity, per unit of the face that is still outstanding.
template <class Number>
struct LoanPricer {
  Repayment repayment;
  const Number* const* prices;
  Number spread;
  int maturity;

  [[nodiscard]] Number price(std::size_t column, const Number& coupon) const {
    const Number yearly = 1.0 / (1.0 + spread), repaid = share_repaid(repayment, coupon, maturity);
    Number value = 0.0, survival = 1.0, payment = coupon + repaid;
    for (int m = 1; m <= maturity; ++m) {
      survival *= yearly;
      value += payment * prices[column][m] * survival;
      if (repayment == Repayment::linear) payment -= coupon * repaid;
    }
    return value;
  }

  /// By Newton's method from the one-year rate. The price is nearly linear in the coupon, so few steps reach
  /// rounding.
  [[nodiscard]] Number par_coupon() const {
    constexpr int steps = 6;
    constexpr double nudge = 1e-7;
    Number coupon = (1.0 + spread) / prices[0][1] - 1.0;
    for (int step = 0; step < steps; ++step) {
      const Number now = price(0, coupon);
      coupon -= (now - 1.0) * nudge / (price(0, coupon + nudge) - now);
    }
    return coupon;
  }
};

/// Calls `use` with the pricer that fits, standing at this maturity.
template <std::size_t Columns, class Number, class Use>
[[gnu::always_inline]] inline auto with_pricer(Repayment repayment, const Number* const* prices,
                                               const Number& spread, int maturity, const Use& use) {
  if (repayment != Repayment::bullet) return use(LoanPricer<Number>{repayment, prices, spread, maturity});
  BondPricer<Number, Columns> pricer(prices, spread);
  pricer.move_to(maturity);
  return use(pricer);
}

/// m P(m) / (1 + y(m)). A bond's price under these, over its true price, is its modified duration.
template <class Number>
[[gnu::always_inline]] inline Number duration_weight(int maturity, const Number& price, const Number& spot) {
  return static_cast<double>(maturity) * price / (1.0 + spot);
}

template <class Number>
void fill_duration_weights(const YieldCurve<Number>& curve, std::vector<Number>& weights) {
  for (std::size_t m = 1; m < weights.size(); ++m)
    weights[m] = duration_weight(static_cast<int>(m), curve.price[m], curve.spot[m]);
}

}  // namespace backbook::company
