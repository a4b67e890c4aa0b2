// The insurer's assets on lanes: their income, revaluation and trades. For kernels only.
#pragma once

#include "market/market_paths.hpp"
#include "participating/year/stress.hpp"
#include "solvency/interest_stress.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {

/// What the SCR needs to know of bonds.
struct BondExposure {
  Lane value = 0.0, value_if_up = 0.0, value_if_down = 0.0, spread_charge = 0.0;

  BACKBOOK_INLINE void add(const Lane& units, const BondExposure& each) {
    value += units * each.value;
    value_if_up += units * each.value_if_up;
    value_if_down += units * each.value_if_down;
    spread_charge += units * each.spread_charge;
  }
};

struct Exposure {
  BondExposure bonds;
  std::array<Lane, pool_kinds> pools{0.0, 0.0, 0.0};

  [[nodiscard]] Lane value() const { return bonds.value + pools[0] + pools[1] + pools[2]; }
};

/// One class's year.
struct ClassAccounts {
  Lane income, redemptions, impairments, write_ups;
  Lane market, book;  ///< After step 2, and then after step 8.
  Lane target;        ///< The market value that a rebalancing would leave.
  Lane traded;        ///< Bought, less sold.
  Lane realised_gains;
};

/// Coupon, book value and price are per unit of face.
struct Lot {
  Lane face, coupon, book, price, was_below;
  int maturity;
  int label;  ///< Its place among the opening lots, or minus the year in which it was bought.
  double cost, own_spread;
};

struct BondClass : ClassAccounts {
  const BondClassSettings* settings;
  std::vector<Lot> lots;
  BondExposure held, new_bond;
  Lane par_coupon;
  /// By lot, under a sales order: its exposure, and the market value of the lots that are sold before it.
  std::vector<BondExposure> lot_exposures;
  std::vector<Lane> sold_before;
};

struct Pool : ClassAccounts {
  const PoolSettings* settings;
  Lane cost, was_below;
};

/// Work space that holds nothing from one call to the next.
struct PricingSpace {
  explicit PricingSpace(const Plan& plan)
      : of_class(plan.longest_bond), of_lot(plan.longest_bond), duration_weights(plan.longest_bond + 1) {}
  BondTable<Lane> of_class, of_lot;
  std::vector<Lane> duration_weights, sale_ranks;
};

class Portfolio {
 public:
  using Curves = solvency::StressedCurves<Lane>;

  std::vector<BondClass> bonds;
  std::vector<Pool> pools;

  Portfolio(const Plan& plan, PricingSpace& space) : plan_(&plan), space_(&space) {}

  void open(const MarketYear& market, const Curves& curves, const Stress& stress);
  /// Collects the year's income and redemptions, revalues, and applies the impairment rule.
  void move_market(const MarketYear& market, const Curves& curves);

  /// Sets each class's target, so that they sum to `total`, and returns the exposure after those trades.
  Exposure plan_trades(const Lane& total);
  /// Sets targets that sell the same share of every class.
  void plan_proportional_sale(const Lane& share_kept);
  /// Trades each class to its target.
  void trade(int year);

  [[nodiscard]] Exposure exposure() const;
  /// The sum of one figure over all classes.
  [[nodiscard]] Lane total(Lane ClassAccounts::*figure) const;
  [[nodiscard]] Lane total_of_bonds(Lane ClassAccounts::*figure) const;
  /// A lot's exposure per unit of face, and its modified duration. Slow: for metrics and traces.
  [[nodiscard]] std::pair<BondExposure, Lane> examine(const BondClass& of_class, const Lot& lot,
                                                      const MarketYear& market, const Curves& curves) const;

 private:
  template <bool YearPasses>
  void revalue_bonds(const MarketYear& market, const Curves& curves);
  template <std::size_t Columns, bool YearPasses>
  void revalue(BondClass& of_class, const Lane& spread, const BondTable<Lane>::Prices& prices);
  [[nodiscard]] const solvency::SpreadBands* bands_of(const BondClass& of_class) const;
  void queue_for_sale(BondClass& of_class) const;
  void keep_within_corridor(const Lane& total);
  void trade_bonds(BondClass& of_class, int year) const;

  const Plan* plan_;
  PricingSpace* space_;
};

}  // namespace backbook::participating::inline BACKBOOK_ISA
