// The insurer's assets on lanes: their income, revaluation and trades. For kernels only.
#pragma once

#include <span>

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

/// Coupon, book value and cost are per unit of face.
struct Lot {
  Lane face, coupon, book;
  int maturity_year;
  int label;  ///< Its place among the opening lots, or minus the year in which it was bought.
  double cost, own_spread;
};

/// A lot's place in a sales order.
struct Queued {
  BondExposure exposure;
  Lane rank, sold_before;  ///< The market value of the lots that are sold before it.
};

struct BondClass : ClassAccounts {
  const BondClassSettings* settings;
  std::vector<Lot> all_lots;    ///< In order of maturity, from those that have matured.
  std::vector<Lane> was_below;  ///< As `all_lots`, under moderate impairment.
  std::size_t matured;
  std::vector<Queued> queue;  ///< As `lots`, under a sales order.
  BondExposure held, new_bond;
  Lane par_coupon;
  int plain_from_year;  ///< From then on no lot has its own spread, or is longer than a new one.

  [[nodiscard]] std::span<Lot> lots() { return std::span(all_lots).subspan(matured); }
  [[nodiscard]] std::span<const Lot> lots() const { return std::span(all_lots).subspan(matured); }
  void add(const Lot& lot, std::optional<double> below_threshold);
};

struct Pool : ClassAccounts {
  const PoolSettings* settings;
  Lane cost, was_below;
};

class Portfolio {
 public:
  using Curves = solvency::StressedCurves<Lane>;

  std::vector<BondClass> bonds;
  std::vector<Pool> pools;

  explicit Portfolio(const Plan& plan) : plan_(&plan), duration_weights_(plan.longest_bond + 1, 0.0) {}

  void open(const MarketYear& market, const Curves& curves, const Stress& stress);
  /// Collects the year's income and redemptions, revalues, and applies the impairment rule.
  void move_market(int year, const MarketYear& market, const Curves& curves);

  /// Sets each class's target, so that they sum to `total`, and returns the exposure after those trades.
  Exposure plan_trades(const Lane& total);
  /// Sets targets that sell the same share of every class.
  void plan_proportional_sale(const Lane& share_kept);
  /// Trades each class to its target.
  void trade(int year);
  /// The gain that `trade` would realise.
  [[nodiscard]] Lane planned_gains() const;

  [[nodiscard]] Exposure exposure() const;
  /// The sum of one figure over all classes.
  [[nodiscard]] Lane total(Lane ClassAccounts::*figure) const;
  [[nodiscard]] Lane total_of_bonds(Lane ClassAccounts::*figure) const;
  /// A lot's exposure per unit of face, and its modified duration. Slow: for metrics and traces.
  [[nodiscard]] std::pair<BondExposure, Lane> examine(const BondClass& of_class, const Lot& lot, int year,
                                                      const MarketYear& market, const Curves& curves) const;

 private:
  using Prices = std::array<const Lane*, 4>;

  /// The same walk over a class's lots is compiled three times: without a year passing, with one, and with
  /// one for a class that needs none of the special cases, whose loop then fits in the registers.
  enum class Walk { opening, general, plain };

  void revalue_bonds(int year, const MarketYear& market, const Curves& curves);
  template <Walk How>
  void revalue(BondClass& of_class, int year, const Lane& spread, const Prices& prices);
  template <Walk How, std::size_t Columns>
  void walk(BondClass& of_class, int year, const Lane& spread, const Prices& prices);
  [[nodiscard]] Prices price_columns(const Curves& curves) const;
  [[nodiscard]] const solvency::SpreadBands* bands_of(const BondClass& of_class) const;
  void queue_for_sale(BondClass& of_class) const;
  void keep_within_corridor(const Lane& total);
  void trade_bonds(BondClass& of_class, int year) const;

  const Plan* plan_;
  std::vector<Lane> duration_weights_;
};

}  // namespace backbook::participating::inline BACKBOOK_ISA
