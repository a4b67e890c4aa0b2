// Martingale tests of risk-neutral paths. Each tested quantity has the mean 1, in every year t:
//   deflator   D(t) / P(0, t)
//   bond       D(t) P(t, 10) / P(0, t + 10)
//   index      1 + the sum up to t of (D(u) / D(u - 1) (1 + return(u)) - 1)
// The index's yearly gains are summed, not compounded, because the product is too skewed for a t-test.
#pragma once

#include "market/checks.hpp"
#include "market/market_plan.hpp"

#ifdef BACKBOOK_ISA
#include "market/market_paths.hpp"
#endif

namespace backbook {

inline constexpr int tested_bond_maturity = 10;

/// Year by year: the deflator, the bond, then the indices.
inline Checks martingale_checks(const MarketPlan& plan, const Sampling& sampling, double confidence) {
  Checks checks{"martingale.csv", sampling, confidence};
  for (int t = 1; t <= plan.years; ++t) {
    checks.all.push_back({"deflator", "rate", t, 1});
    checks.all.push_back({"bond", "rate", t, 1});
    for (const IndexProcess& index : plan.settings.indices) checks.all.push_back({"index", index.name, t, 1});
  }
  return checks;
}

#ifdef BACKBOOK_ISA
inline namespace BACKBOOK_ISA {

/// Follows a lane's years, and hands the quantities to `put` in the order of `martingale_checks`.
class Martingales {
 public:
  explicit Martingales(const MarketPlan& plan) : plan_(plan) {}

  template <class Put>
  void observe(int year, const MarketYear& market, Put&& put) {
    if (year == 1) {
      last_deflator_ = 1.0;
      index_gains_.assign(plan_.settings.indices.size(), 1.0);
    }
    const auto opening_growth = [this](int m) { return power(1 + plan_.opening[m], m); };
    put(market.deflator * opening_growth(year));
    put(market.deflator * opening_growth(year + tested_bond_maturity) /
        power(1.0 + market.spot[tested_bond_maturity], tested_bond_maturity));
    const Lane discount = market.deflator / last_deflator_;
    for (std::size_t i = 0; i < index_gains_.size(); ++i)
      put(index_gains_[i] += discount * (1.0 + market.returns[i]) - 1.0);
    last_deflator_ = market.deflator;
  }

 private:
  const MarketPlan& plan_;
  Lane last_deflator_ = 1.0;
  std::vector<Lane> index_gains_;
};

}  // namespace BACKBOOK_ISA
#endif

}  // namespace backbook
