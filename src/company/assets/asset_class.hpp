// What all kinds of asset have in common, on lanes. For kernels only.
#pragma once

#include "company/plan.hpp"
#include "market/market_paths.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// The market at a year-end, with the curves that it is valued on.
struct YearEnd {
  const MarketYear* market = nullptr;
  const YieldCurve<Lane>* curve = nullptr;  ///< For liabilities and lapse laws.
  const Lane* bond_prices = nullptr;        ///< By maturity.
};

/// One class's year.
struct ClassAccounts {
  Lane income = 0.0, redemptions = 0.0, impairments = 0.0, write_ups = 0.0;
  Lane market = 0.0, book = 0.0;  ///< After step 2, and then after step 8.
  Lane target = 0.0;              ///< The market value that a rebalancing would leave.
  Lane traded = 0.0;              ///< Bought, less sold.
  Lane realised_gains = 0.0;
  double weight = 0;  ///< Its target share of all assets.

  /// Of a sale or a purchase that reaches the target, with every holding sold alike.
  [[nodiscard]] BACKBOOK_INLINE Lane share_kept() const { return min(ratio(target, market, 1.0), 1.0); }
  [[nodiscard]] BACKBOOK_INLINE Lane amount_bought() const { return max(target - market, 0.0); }
  [[nodiscard]] BACKBOOK_INLINE Lane gain_on_sale() const { return (1.0 - share_kept()) * (market - book); }
};

}  // namespace backbook::company::inline BACKBOOK_ISA
