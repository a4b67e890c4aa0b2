#include "market/curve/par_rates.hpp"

#include <cmath>

#include "numerics/roots.hpp"

namespace backbook {

double LogPrices::at(double maturity) const {
  if (maturity == 0) return 0;
  auto right = points_.lower_bound(maturity);
  if (right == points_.end()) --right;
  const auto left = std::prev(right);
  return std::lerp(left->second, right->second, (maturity - left->first) / (right->first - left->first));
}

std::vector<double> LogPrices::spot_rates(int longest) const {
  std::vector<double> rates;
  for (int m = 1; m <= longest; ++m) rates.push_back(std::expm1(-at(m) / m));
  return rates;
}

/// With n coupons a year, each bond is worth 1: c / n (P(1 / n) + P(2 / n) + ... + P(m)) + P(m) = 1.
LogPrices ParRates::bootstrap(LogPrices prices) const {
  const double n = coupons_per_year;
  for (const Swap& swap : swaps) {
    const double previous = prices.last_maturity(), previous_log_price = prices.at(previous);
    if (swap.maturity <= previous) continue;
    const auto excess_value = [&](double forward) {
      prices.set(swap.maturity, previous_log_price - forward * (swap.maturity - previous));
      double annuity = 0;
      for (int k = 1; k <= swap.maturity * coupons_per_year; ++k) annuity += std::exp(prices.at(k / n));
      return swap.rate / n * annuity + std::exp(prices.at(swap.maturity)) - 1;
    };
    const std::optional<double> forward = find_root(excess_value, -0.5, 1);
    if (!forward) {
      throw InputError(
          swap.position, "par_rate",
          "no forward rate from -50% to 100% prices this bond at par; check it against the rates before it");
    }
    excess_value(*forward);
  }
  return prices;
}

}  // namespace backbook
