// A class of bonds on lanes: coupons, prices, impairments and trades. Cash is a class of one-year bonds.
// For kernels only.
#pragma once

#include <memory>
#include <span>

#include "company/assets/bullet_run_off.hpp"
#include "numerics/prefetch.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class BondClass : public ClassAccounts {
 public:
  struct Room;

  const BondClassSettings* settings;

  BondClass(const Settings& all, const BondClassSettings& own);
  void add(const OpeningLot& lot, int label);

  /// In order of maturity.
  [[nodiscard]] std::span<Lot> lots() { return std::span(lots_).subspan(matured_); }
  [[nodiscard]] std::span<const Lot> lots() const { return std::span(lots_).subspan(matured_); }

  /// Prices the lots anew, with no time passing and no change in book values.
  void reprice(int year, const YearEnd& end);
  /// Collects coupons and redemptions, revalues, and sets book values. With `whole_spread_defaults` the share
  /// s / (1 + s) of face is lost first, so that a bond earns no more than the risk-free rate.
  void pass_year(int year, const YearEnd& end, bool whole_spread_defaults, BondEvents& events);

  /// Readies the class for risk-neutral paths from this market on. Its lots become one holding, which copies
  /// of the class share. That is exact where all lots are sold alike; otherwise nothing happens. Only the
  /// class's accounts may be read afterwards, and not `lots()`.
  void set_lots_aside(int year, const MarketYear& now);
  /// Takes the lots that were set aside through the later year-ends of a path, into `run_off`. The class and
  /// its copies then follow that.
  void run_off_ahead(int year, std::span<const YearEnd> later, std::vector<RunOffYear>& run_off, Room& room);

  /// Asks for what `pass_year` reads first.
  BACKBOOK_INLINE void prefetch_year() const {
    prefetch_start(lots_.data() + matured_);
    prefetch_start(&purchases_);
    if (purchases_) return;
    prefetch(&par_coupon_);
    prefetch(&plain_from_year_);
  }

  /// Whether its lots are bullet bonds at the class's spread, no longer than a new one, and traded alike.
  [[nodiscard]] bool is_plain_ladder(int year) const {
    return year >= plain_from_year_ && settings->repayment == Repayment::bullet && !steers_terms_ &&
           trades_alike();
  }
  /// Of a new bond of the reinvestment term.
  [[nodiscard]] const Lane& par_coupon() const { return par_coupon_; }

  // These four are of the trade that reaches the target.

  /// Whether every lot keeps its `share_kept`.
  [[nodiscard]] bool trades_alike() const { return queue_.empty() && rungs_.empty(); }
  /// Otherwise this gives the face that is left of a lot, by its place in `lots()`.
  [[nodiscard]] Lane face_after_trade(std::size_t lot) const {
    return rungs_.empty() ? lots()[lot].face * share_of_lot_kept(lot) : face_on_rung(lot);
  }
  /// Calls visit(term, coupon, amount) for each new bond. The terms do not depend on the target.
  template <class Visit>
  BACKBOOK_INLINE void for_each_purchase(const Visit& visit) const {
    if (!steers_terms_) return visit(settings->reinvestment_term, par_coupon_, amount_bought());
    for (const Offer& offer : offers_) visit(offer.term, offer.coupon, amount_of(offer));
  }
  [[nodiscard]] Lane gain_on_trade() const;
  /// Sells an equal share of every lot, down to the target, whatever the sales order.
  void sell_alike();
  /// A purchase is a new bond at par, unless it adds to a rung of a ladder that is kept.
  void trade(int year);

  [[nodiscard]] Lane class_spread(const MarketYear& now) const {
    return settings->spread ? now.spreads[*settings->spread] : Lane(0.0);
  }
  [[nodiscard]] Lane own_spread(const Lot& lot) const {
    return lot.own_spread < 0 ? Lane(0.0) : own_spreads_[lot.own_spread];
  }
  /// See `impaired`. The lot must be one of `lots()`.
  [[nodiscard]] Lane was_below(const Lot& lot) const {
    return was_below_.empty() ? Lane(0.0) : was_below_[&lot - lots_.data()];
  }
  /// Per unit of face. The same holds for the lot.
  [[nodiscard]] Lane yearly_income(const Lot& lot) const {
    return yields_.empty() ? lot.coupon : lot.book * yields_[&lot - lots_.data()];
  }
  /// Per unit of face. It prices one lot on its own, which is slow.
  [[nodiscard]] Lane price(const Lot& lot, int year, const YearEnd& end, const Lane& widening = 0.0) const;
  /// The price times the modified duration. `fill_duration_weights` gives the weights.
  [[nodiscard]] Lane timed_price(const Lot& lot, int year, const YearEnd& end,
                                 std::span<const Lane> weights) const {
    return price(lot, year, {end.market, end.curve, weights.data()});
  }
  /// What the year's move of its currency makes of the lot's face. The class must be foreign.
  [[nodiscard]] Lane translation_of(const Lot& lot, int year, const YearEnd& end) const;
  /// Its currency moves between two years. Faces and book values follow at the next year-end.
  void move_currency(double factor) {
    market *= factor;
    pending_translation_ *= factor;
  }
  /// Gives the lot the own spread at which it has this price.
  void match_price(Lot& lot, const Lane& wanted, int year, const YearEnd& end);

 private:
  /// A lot's place in a sales order.
  struct Queued {
    Lane value, rank;
    Lane sold_before;  ///< The market value of the lots that are sold before it.
  };

  /// A lot on a ladder that is kept.
  struct Rung {
    Lane part;  ///< Of the class's target.
    Lane price;
  };
  /// A new bond at par that a class with a ladder or a target duration may buy.
  struct Offer {
    int term;
    Lane coupon, duration;
  };

  /// The same walk over the lots is compiled four times: without a year passing; with one; with one but for
  /// loans and amortised cost; and for a class that needs no special case at all, whose loop then fits in the
  /// registers.
  enum class Walk { repricing, serviced, general, plain };

  /// The plain bonds that the class has bought since `set_lots_aside`. Sales and defaults hit all of them
  /// alike, so their faces wait for the next walk.
  struct Purchases {
    Lane spread;
    Lane discount;  ///< 1 / (1 + spread), which is also the share that survives a year.
    Lane share_left = 1.0;
  };

  void insert(const Lot& lot, double was_below, const Lane& yield);
  void set_own_spread(Lot& lot, const Lane& spread);
  void update_own_discounts(const Lane& spread);
  Lane take_defaults(const Lane& surviving_share, bool by_own_spreads);
  void service(int year, const YearEnd& end, BondFlows& so_far, BondEvents& events);
  void redeem(int year, BondFlows so_far);
  [[nodiscard]] bool is_plain() const {
    return !needs_service_ && !steers_terms_ && assets_->sales_order == SalesOrder::proportional &&
           !assets_->impairment.moderate;
  }
  // These serve a class whose lots are set aside, in bond_run_off.kernel.cpp.
  [[nodiscard]] bool is_set_aside() const { return aside_ || bullets_aside_; }
  static void run_off_in_full(int year, std::span<const YearEnd> later, std::span<RunOffYear> run_off,
                              BondClass& whole);
  void add_run_off(RunOffYear sums, BondEvents& events);
  void follow_run_off(BondEvents& events);
  void pass_year_of_purchases(int year, const YearEnd& end, BondEvents& events);

  void buy(int year, const Lane& amount);
  [[nodiscard]] Lane price_of_loan(const Lot& lot, int year, const Lane* prices, const Lane& spread) const;
  template <Walk How>
  void revalue(int year, const YearEnd& end);
  template <Walk How>
  void walk(int year, const Lane& spread, const Lane* const* prices);
  // These keep a ladder or a target duration, in bond_terms.kernel.cpp.
  void plan_terms(int year, const YearEnd& end);
  void plan_rungs(int year);
  void measure_durations(int year, const YearEnd& end);
  [[nodiscard]] Lane amount_of(const Offer& offer) const;
  [[nodiscard]] Lane face_on_rung(std::size_t lot) const {
    return rungs_[lot].part * target / rungs_[lot].price;
  }
  [[nodiscard]] Lane booked_price(std::size_t lot) const;
  [[nodiscard]] Lane gain_on_rungs() const;
  void trade_rungs(int year);
  void trade_and_steer(int year);

  void queue_for_sale();
  void sell_lots();
  [[nodiscard]] BACKBOOK_INLINE Lane share_of_lot_kept(std::size_t lot) const {
    const Lane left_to_sell = market - target - queue_[lot].sold_before;
    return 1.0 - clamp(ratio(left_to_sell, queue_[lot].value, 0.0), 0.0, 1.0);
  }

  const AssetSettings* assets_;
  std::vector<Lot> lots_;  ///< From those that have matured.
  std::size_t matured_ = 0;
  std::span<const RunOffYear> run_off_;  ///< From next year on.
  Lane share_of_run_off_ = 1.0;          ///< What has not been sold of it.
  std::optional<Purchases> purchases_;
  std::vector<Lane> own_spreads_;
  /// 1 / (1 + z-spread) for each of them, at this spread of the class. A valuation holds that still.
  std::vector<Lane> own_discounts_;
  std::optional<Lane> discounted_at_;
  std::vector<Lane> was_below_;  ///< As `lots_`, under moderate impairment.
  std::vector<Lane> yields_;     ///< As `lots_`, under amortised cost.
  std::vector<Queued> queue_;    ///< As `lots()`, under a sales order.
  Lane par_coupon_ = 0.0;
  int plain_from_year_ = 0;  ///< From then on no lot has its own spread, or is longer than a new one.
  bool needs_service_;       ///< Whether it is amortised, repaid over its term or foreign.
  bool steers_terms_;        ///< Whether it keeps a ladder or a target duration.
  double pending_translation_ = 1;
  Lane last_spread_ = 0.0;   ///< Kept if it has a `default_share`.
  Lane timed_value_ = 0.0;   ///< Market value times duration, under a target duration.
  std::vector<Rung> rungs_;  ///< As `lots()`, if a ladder is kept.
  std::vector<Offer> offers_;
  /// The lots that were set aside: those of a plain class, or else the class as it stood.
  std::shared_ptr<const BulletRunOff> bullets_aside_;
  std::shared_ptr<const BondClass> aside_;
};

/// For `run_off_ahead` to work in.
struct BondClass::Room {
  std::vector<BulletPricer> pricers;
  std::optional<BondClass> whole;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
