// Bullet bonds that are held to maturity on risk-neutral paths. For kernels only.
#pragma once

#include <span>

#include "company/assets/asset_class.hpp"
#include "company/assets/bond_year.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

using BulletPricer = BondPricer<Lane, 1>;

/// Spreads stand still on those paths, so no path changes what the lots pay, and their market value is that
/// of one stream of payments. Only an impairment needs the price of a single lot, and a cheap lower bound on
/// that price rules most of them out, often for all lots of a maturity at once.
class BulletRunOff {
 public:
  /// From the year-end `year` on, under the strict method of impairment with this threshold.
  /// It makes room for these lots.
  BulletRunOff(int year, double threshold, std::span<const Lot> lots);
  /// In order of maturity. `discount` is 1 / (1 + its z-spread), which is also the share that survives a
  /// year.
  void add(const Lot& lot, const Lane& discount);

  /// Sets all of `run_off` but the par coupons. `room` is only worked in.
  void project(std::span<const YearEnd> later, std::span<RunOffYear> run_off,
               std::vector<BulletPricer>& room) const;

 private:
  struct Holding {
    Lane face, coupon, book, discount;
    double cost;
  };
  /// The lots that mature in one year, and what bounds their prices from below.
  struct Maturity {
    std::size_t lots = 0;
    bool has_bound = true;  ///< Whether all of them have one.
    Lane least_coupon = std::numeric_limits<double>::max(), highest_book = 0.0;
  };
  /// Of all lots, had they kept their book values.
  struct Year {
    BondFlows flows;  ///< But for the defaults.
    Lane defaults = 0.0, book = 0.0;
  };

  // In these, the lots mature in `later[last]`, and `lowest` has each year's pricer at the widest spread.
  [[nodiscard]] bool may_fall_below(BulletPricer& lowest, std::size_t maturity, const Lane& coupon,
                                    const Lane& book) const;
  [[nodiscard]] bool book_values_may_move(std::size_t last, std::span<BulletPricer> lowest) const;
  void follow_book_value(const Holding& lot, std::size_t last, std::span<const YearEnd> later,
                         std::span<RunOffYear> run_off, std::span<BulletPricer> lowest) const;

  int year_;
  double threshold_;
  std::vector<Holding> lots_;
  std::vector<Year> years_;
  std::vector<Maturity> maturities_;  ///< As `years_`.
  Lane lowest_discount_ = std::numeric_limits<double>::max();
};

}  // namespace backbook::company::inline BACKBOOK_ISA
