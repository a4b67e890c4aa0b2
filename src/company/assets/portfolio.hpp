// All the company's assets on lanes, and the trades that keep their weights. For kernels only.
#pragma once

#include "company/assets/bonds.hpp"
#include "company/assets/pools.hpp"
#include "company/ledger.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class Portfolio {
 public:
  std::vector<BondClass> bonds;
  std::vector<Pool> pools;
  BondEvents bond_events;  ///< Of the year.
  /// Swaps are never traded, have no book value, and are priced on the valuation curve.
  Lane swaps_market = 0.0, margin_calls = 0.0;

  /// It is off in a valuation, which runs far past their holding period.
  bool sells_long_term_equities_last = false;

  /// The holdings of year 0. They still have to be priced.
  explicit Portfolio(const Plan& plan);

  void reprice(int year, const YearEnd& end);
  /// Gives every lot and the swaps a margin at which they are worth on the curve `to` what they are on
  /// `from`.
  void keep_values(int year, const YearEnd& from, const YearEnd& to);
  /// What the swaps' margins of `keep_values` are worth.
  [[nodiscard]] Lane value_of_swap_margins(int year, const YieldCurve<Lane>& curve) const;
  /// Step 2: income, redemptions, prices and impairments.
  void pass_year(int year, const YearEnd& end, const Lane& short_rate, bool whole_spread_defaults,
                 Ledger<Lane>& ledger);

  /// Sets each class's target, so that they sum to `total`.
  void plan_trades(const Lane& total);
  [[nodiscard]] Lane planned_gains() const;
  /// Step 8: trades each class to its target.
  void trade(int year);
  /// Sells the same share of every holding, between two years.
  void sell_alike(const Lane& share_kept);

  /// The sum of one figure over all classes.
  [[nodiscard]] BACKBOOK_INLINE Lane total(Lane ClassAccounts::*figure) const {
    Lane sum = total_of_bonds(figure);
    for (const Pool& pool : pools) sum += pool.*figure;
    return sum;
  }
  [[nodiscard]] BACKBOOK_INLINE Lane total_of_bonds(Lane ClassAccounts::*figure) const {
    Lane sum = 0.0;
    for (const BondClass& of_class : bonds) sum += of_class.*figure;
    return sum;
  }
  [[nodiscard]] Lane market_value_of_bonds() const { return total_of_bonds(&ClassAccounts::market); }
  [[nodiscard]] Lane market_value_of(PoolKind kind) const;
  [[nodiscard]] Lane gains_realised_on_bonds() const {
    return total_of_bonds(&ClassAccounts::realised_gains);
  }

 private:
  template <class Act>
  BACKBOOK_INLINE void for_each_class(const Act& act) {
    for (BondClass& of_class : bonds) act(of_class);
    for (Pool& pool : pools) act(pool);
  }
  void keep_within_corridor(const Lane& total);
  void keep_long_term_equities(const Lane& total);
  [[nodiscard]] Lane value_of_swaps(int year, const YieldCurve<Lane>& curve) const {
    return swaps_->value(year, curve) + value_of_swap_margins(year, curve);
  }

  const SwapLegs* swaps_;
  std::vector<Lane> swap_margins_;  ///< By year, after `keep_values`.
  double corridor_;
  bool has_accruals_ = false;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
