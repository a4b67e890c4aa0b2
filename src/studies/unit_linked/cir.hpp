// The short rate of Cox, Ingersoll and Ross (1985): dr = speed (mean_level - r) dt + volatility sqrt(r) dW.
#pragma once

namespace backbook::unit_linked {

struct Cir {
  double short_rate = 0, speed = 0, mean_level = 0, volatility = 0;

  /// Today's price of 1 paid in `years`.
  [[nodiscard]] double bond_price(double years) const;
};

}  // namespace backbook::unit_linked
