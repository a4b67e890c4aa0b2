// The assets under the market shocks, as the shortcut's SCR needs them. For kernels only.
#pragma once

#include "company/projection/real_world.hpp"

namespace backbook::company::studies::inline BACKBOOK_ISA {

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

class ShockedAssets {
 public:
  struct Quote {
    BondExposure unit;  ///< Per unit of face.
    Lane duration;      ///< Modified.
  };

  explicit ShockedAssets(const Plan& plan);

  /// Prices every lot, and every bond that may be bought, at the world's year-end.
  void measure(const Company& company, const RealWorld& world);

  // These go by the last call of `measure`.

  [[nodiscard]] const solvency::ShockedCurves<Lane>& valuation_curves() const {
    return shocked_.of_valuation();
  }
  [[nodiscard]] Exposure as_held(const Portfolio& portfolio) const;
  [[nodiscard]] Exposure after_trades(const Portfolio& portfolio) const;
  /// One lot on its own, which is slow.
  [[nodiscard]] Quote quote(const BondClass& of_class, const Lot& lot) const;

 private:
  /// The columns of `prices_`. Bonds that bear no spread risk need only those before `base_price`.
  enum Column : std::size_t { price_if_up, price_if_down, base_price, timed_price, columns };

  struct OfClass {
    BondExposure held;
    std::vector<BondExposure> lots;  ///< Per unit of face, unless all are traded alike.
    std::vector<BondExposure> new_bonds;
  };

  template <std::size_t Columns, class Pricer>
  static BondExposure unit_exposure(const Pricer& pricer, const Lane& coupon,
                                    const solvency::SpreadBands& bands);
  template <std::size_t Columns>
  void walk(const BondClass& of_class, OfClass& found) const;
  void quote_each_lot(const BondClass& of_class, OfClass& found) const;

  ShockedYearEnd shocked_;
  std::vector<Lane> duration_weights_;
  std::array<const Lane*, columns> prices_{};
  const MarketYear* market_ = nullptr;
  int year_ = 0;
  std::vector<OfClass> classes_;
};

}  // namespace backbook::company::studies::inline BACKBOOK_ISA
