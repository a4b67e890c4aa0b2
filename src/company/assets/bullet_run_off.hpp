// Bullet bonds that are held to maturity on risk-neutral paths. For kernels only.
#pragma once

#include <span>

#include "company/assets/asset_class.hpp"
#include "company/assets/bond_year.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

using BulletPricer = BondPricer<Lane, 1>;

/// Spreads stand still on those paths, so no path changes what the lots pay, and their market value is that
/// of one stream of payments. Only an impairment needs the price of a single lot, and a cheap lower bound on
/// that price rules most of them out.
class BulletRunOff {
 public:
  /// From the year-end `year` on, under the strict method of impairment with this threshold.
  BulletRunOff(int year, double threshold, std::size_t lots) : year_(year), threshold_(threshold) {
    lots_.reserve(lots);
  }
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
    std::size_t years_left;
  };
  /// Of all lots, had they kept their book values.
  struct Year {
    Lane coupons = 0.0, redemptions = 0.0, defaults = 0.0, book = 0.0;
  };

  void follow_book_value(const Holding& lot, std::span<const YearEnd> later, std::span<RunOffYear> run_off,
                         std::span<BulletPricer> lowest) const;

  int year_;
  double threshold_;
  std::vector<Holding> lots_;
  std::vector<Year> years_;
  Lane lowest_discount_ = std::numeric_limits<double>::max();
};

}  // namespace backbook::company::inline BACKBOOK_ISA
