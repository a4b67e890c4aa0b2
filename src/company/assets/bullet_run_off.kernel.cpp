#include "company/assets/bullet_run_off.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// A lot below its cost can be written up, and the bound on a price does not hold for a negative coupon.
BACKBOOK_INLINE bool has_bound(const auto& lot) { return !any((lot.book < lot.cost) | (lot.coupon < 0.0)); }

}  // namespace

BulletRunOff::BulletRunOff(int year, double threshold, std::span<const Lot> lots)
    : year_(year), threshold_(threshold) {
  if (lots.empty()) return;
  lots_.reserve(lots.size());
  years_.reserve(lots.back().maturity_year - year);
  maturities_.reserve(years_.capacity());
}

void BulletRunOff::add(const Lot& lot, const Lane& discount) {
  const auto years_left = static_cast<std::size_t>(lot.maturity_year - year_);
  assert(years_left >= std::max<std::size_t>(years_.size(), 1));
  lots_.push_back({lot.face, lot.coupon, lot.book, discount, lot.cost});
  maturities_.resize(years_left);
  Maturity& due = maturities_.back();
  due = {due.lots + 1, due.has_bound && has_bound(lot), min(due.least_coupon, lot.coupon),
         max(due.highest_book, lot.book)};
  lowest_discount_ = min(lowest_discount_, discount);
  years_.resize(years_left);
  const Lane coupon = lot.coupon, book = lot.book, share = discount;
  Lane face = lot.face;
  for (Year& year : years_) {
    year.defaults += face * (1.0 - share) * book;
    face *= share;
    if (&year == &years_.back()) break;
    year.flows.income += face * coupon;
    year.book += face * book;
  }
  years_.back().flows.redeem(face, lot);
}

[[gnu::flatten]] void BulletRunOff::project(std::span<const YearEnd> later, std::span<RunOffYear> run_off,
                                            std::vector<BulletPricer>& room) const {
  room.clear();
  for (std::size_t u = 0; u < later.size(); ++u) {
    RunOffYear& found = run_off[u];
    found.has_lots = u < years_.size();
    if (!found.has_lots) continue;
    const Lane* const* prices = &later[u].bond_prices;
    room.emplace_back(prices, BulletPricer::YearlyDiscount{lowest_discount_});
    Lane market = 0.0;
    for (std::size_t due = u + 1; due < years_.size(); ++due)
      market += (years_[due].flows.income + years_[due].flows.redemptions) * later[u].bond_prices[due - u];
    const Year& year = years_[u];
    found.flows = year.flows;
    found.flows.impairments += year.defaults;
    found.market = market;
    found.book = year.book;
    found.events.defaults = year.defaults;
  }
  const Holding* first = lots_.data();
  for (std::size_t last = 0; last < maturities_.size(); first += maturities_[last++].lots) {
    if (!book_values_may_move(last, room)) continue;
    for (const Holding& lot : std::span(first, maturities_[last].lots))
      follow_book_value(lot, last, later, run_off, room);
  }
}

BACKBOOK_INLINE bool BulletRunOff::may_fall_below(BulletPricer& lowest, std::size_t maturity,
                                                  const Lane& coupon, const Lane& book) const {
  constexpr double rounding = 1e-9;
  lowest.move_to(static_cast<int>(maturity));
  return any(lowest.price(0, coupon) < (threshold_ + rounding) * book);
}

BACKBOOK_INLINE bool BulletRunOff::book_values_may_move(std::size_t last,
                                                        std::span<BulletPricer> lowest) const {
  const Maturity& due = maturities_[last];
  if (!due.has_bound) return true;
  for (std::size_t u = 0; due.lots > 0 && u < std::min(last, lowest.size()); ++u) {
    if (may_fall_below(lowest[u], last - u, due.least_coupon, due.highest_book)) return true;
  }
  return false;
}

/// Adds what follows from the changes in the lot's book value. Where there is none it adds exactly 0, so no
/// path depends on its neighbours in the lane.
BACKBOOK_INLINE void BulletRunOff::follow_book_value(const Holding& lot, std::size_t last,
                                                     std::span<const YearEnd> later,
                                                     std::span<RunOffYear> run_off,
                                                     std::span<BulletPricer> lowest) const {
  const bool needs_each_price = !has_bound(lot);
  bool has_changed = false;
  Lane face = lot.face, book = lot.book;
  const auto take_defaults = [&](RunOffYear& year) {
    const Lane more = face * (1.0 - lot.discount) * (book - lot.book);
    year.events.defaults += more;
    year.flows.impairments += more;
  };
  for (std::size_t u = 0; u < std::min(last, later.size()); ++u) {
    if (has_changed) take_defaults(run_off[u]);
    face *= lot.discount;
    if (!needs_each_price && !has_changed && !may_fall_below(lowest[u], last - u, lot.coupon, lot.book))
      continue;
    BulletPricer own(&later[u].bond_prices, BulletPricer::YearlyDiscount{lot.discount});
    own.jump_to(static_cast<int>(last - u));
    const Lane before = book;
    book = impaired<Lane>(Impairment{threshold_}, before, own.price(0, lot.coupon), lot.cost, nullptr);
    run_off[u].flows.revalue(face, before, book);
    run_off[u].book += face * (book - lot.book);
    has_changed = !all(equal(book, lot.book));
  }
  if (last >= later.size() || !has_changed) return;
  take_defaults(run_off[last]);
  BondFlows redeemed, as_assumed;
  redeemed.revalue(face * lot.discount, book, 1.0);
  as_assumed.revalue(face * lot.discount, lot.book, 1.0);
  run_off[last].flows.write_ups += redeemed.write_ups - as_assumed.write_ups;
  run_off[last].flows.impairments += redeemed.impairments - as_assumed.impairments;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
