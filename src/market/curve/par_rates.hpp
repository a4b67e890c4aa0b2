// From the par rates of swaps or bonds to the prices of zero-coupon bonds.
#pragma once

#include <map>
#include <vector>

#include "input/errors.hpp"

namespace backbook {

/// ln P by maturity. Flat forwards make it linear between points, and beyond the last two.
class LogPrices {
 public:
  void set(double maturity, double log_price) { points_[maturity] = log_price; }
  [[nodiscard]] double last_maturity() const { return points_.rbegin()->first; }
  [[nodiscard]] double at(double maturity) const;
  /// Annually compounded, for the maturities 1 to `longest`.
  [[nodiscard]] std::vector<double> spot_rates(int longest) const;

 private:
  std::map<double, double> points_{{0, 0}};
};

struct ParRates {
  struct Swap {
    int maturity;
    double rate;  ///< After the credit adjustment.
    Position position;
  };

  std::vector<Swap> swaps;  ///< By rising maturity.
  int coupons_per_year = 1;

  /// Extends `prices` with flat forward rates, so that each swap past their last maturity is worth par.
  [[nodiscard]] LogPrices bootstrap(LogPrices prices = {}) const;
};

}  // namespace backbook
