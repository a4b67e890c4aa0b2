// What all kinds of asset have in common, on lanes. For kernels only.
#pragma once

#include "company/plan.hpp"
#include "market/market_paths.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// The market at a year-end, with the curves that it is valued on.
struct YearEnd {
  /// The columns of `bond_prices`. Exempt bonds need all but the last.
  enum PriceColumn : std::size_t { base_price, price_if_up, price_if_down, duration_value };

  const MarketYear* market = nullptr;
  const YieldCurve<Lane>* curve = nullptr;  ///< For liabilities and lapse laws.
  /// By maturity. The first alone is set if no exposure is wanted.
  std::array<const Lane*, 4> bond_prices{};

  [[nodiscard]] bool measures_exposure() const { return bond_prices[price_if_up] != nullptr; }
};

/// What the shortcut's SCR needs to know of bonds.
struct BondExposure {
  Lane value = 0.0, value_if_up = 0.0, value_if_down = 0.0, spread_charge = 0.0;

  /// It leaves out the figures that so many columns of prices do not give.
  template <std::size_t Columns = 4>
  BACKBOOK_INLINE void add(const Lane& units, const BondExposure& each) {
    value += units * each.value;
    if constexpr (Columns > YearEnd::price_if_down) {
      value_if_up += units * each.value_if_up;
      value_if_down += units * each.value_if_down;
    }
    if constexpr (Columns > YearEnd::duration_value) spread_charge += units * each.spread_charge;
  }
};

struct Exposure {
  BondExposure bonds;
  std::array<Lane, pool_kinds> pools{0.0, 0.0, 0.0};

  [[nodiscard]] Lane value() const { return bonds.value + pools[0] + pools[1] + pools[2]; }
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
