// Lots of bonds, and what a year makes of them. For kernels only.
#pragma once

#include "numerics/lane.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// Coupon, book value and cost are per unit of face.
struct Lot {
  Lane face, coupon, book;
  int maturity_year;
  int label;  ///< Its place among the opening lots, or minus the year in which it was bought.
  double cost;
  int own_spread = -1;         ///< Its place among the class's own spreads, if it has one.
  bool is_below_cost = false;  ///< On any path. It is kept only for what a valuation buys.

  BACKBOOK_INLINE Lot(const Lane& its_face, const Lane& its_coupon, const Lane& its_book, int year = 0,
                      int its_label = 0, double its_cost = 1)
      : face(its_face),
        coupon(its_coupon),
        book(its_book),
        maturity_year(year),
        label(its_label),
        cost(its_cost) {}
};

/// What happened to bonds in a year beside their ordinary accounts.
struct BondEvents {
  Lane defaults = 0.0;        ///< The book value lost, which is part of the impairments.
  Lane accruals = 0.0;        ///< The income that brought no cash,
  Lane currency_gains = 0.0;  ///< of which these.
};

/// The profit and the cash that some lots bring in a year.
struct BondFlows {
  Lane income = 0.0, redemptions = 0.0, impairments = 0.0, write_ups = 0.0;

  /// The book value of a unit of face moves.
  BACKBOOK_INLINE void revalue(const Lane& face, const Lane& before, const Lane& after) {
    const Lane gain = face * (after - before);
    write_ups += max(gain, 0.0);
    impairments += max(-gain, 0.0);
  }
  BACKBOOK_INLINE void redeem(const Lane& face, const Lot& lot) {
    income += face * lot.coupon;
    redemptions += face;
    revalue(face, lot.book, 1.0);
  }
};

/// The book values of some lots, before and after a year-end. Write-downs and write-ups are what these have
/// above the lesser of the two.
struct BookValues {
  Lane before = 0.0, after = 0.0, least = 0.0;

  BACKBOOK_INLINE void add(const Lane& face, const Lane& unit_before, const Lane& unit_after) {
    before += face * unit_before;
    after += face * unit_after;
    least += face * min(unit_before, unit_after);
  }
  [[nodiscard]] BACKBOOK_INLINE Lane impairments() const { return before - least; }
  [[nodiscard]] BACKBOOK_INLINE Lane write_ups() const { return after - least; }
};

/// One year of the lots that a class held at a valuation's date, had none of them been sold.
struct RunOffYear {
  bool has_lots;    ///< As the year opened. Otherwise all but the par coupon is 0.
  Lane par_coupon;  ///< Of a new bond.
  BondFlows flows;
  Lane market, book;
  BondEvents events;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
