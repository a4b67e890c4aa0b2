#include "company/assets/bullet_run_off.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

void BulletRunOff::add(const Lot& lot, const Lane& discount) {
  const auto years_left = static_cast<std::size_t>(lot.maturity_year - year_);
  assert(years_left >= std::max<std::size_t>(years_.size(), 1));
  lots_.push_back({lot.face, lot.coupon, lot.book, discount, lot.cost, years_left});
  lowest_discount_ = min(lowest_discount_, discount);
  years_.resize(years_left);
  const Lane coupon = lot.coupon, book = lot.book, share = discount;
  Lane face = lot.face;
  for (Year& year : years_) {
    year.defaults += face * (1.0 - share) * book;
    face *= share;
    year.coupons += face * coupon;
    if (&year != &years_.back()) year.book += face * book;
  }
  years_.back().redemptions += face;
}

[[gnu::flatten]] void BulletRunOff::project(std::span<const YearEnd> later, std::span<RunOffYear> run_off,
                                            std::vector<BulletPricer>& room) const {
  room.clear();
  for (std::size_t u = 0; u < later.size(); ++u) {
    RunOffYear& found = run_off[u];
    found.has_lots = u < years_.size();
    if (!found.has_lots) continue;
    const Lane* const* prices = later[u].bond_prices.data();
    room.emplace_back(prices, BulletPricer::YearlyDiscount{lowest_discount_});
    Lane market = 0.0;
    for (std::size_t due = u + 1; due < years_.size(); ++due)
      market += (years_[due].coupons + years_[due].redemptions) * prices[YearEnd::base_price][due - u];
    const Year& year = years_[u];
    found.flows = {.income = year.coupons, .redemptions = year.redemptions, .impairments = year.defaults};
    found.market = market;
    found.book = year.book;
    found.events.defaults = year.defaults;
  }
  for (const Holding& lot : lots_) follow_book_value(lot, later, run_off, room);
}

/// Adds what follows from the changes in the lot's book value. Where there is none it adds exactly 0, so no
/// path depends on its neighbours in the lane. `lowest` has each year's pricer at the widest spread.
BACKBOOK_INLINE void BulletRunOff::follow_book_value(const Holding& lot, std::span<const YearEnd> later,
                                                     std::span<RunOffYear> run_off,
                                                     std::span<BulletPricer> lowest) const {
  constexpr double rounding = 1e-9;
  const Lane safe_price = (threshold_ + rounding) * lot.book;
  // The first can be written up, and the bound does not hold for the second.
  const bool needs_each_price = any((lot.book < lot.cost) | (lot.coupon < 0.0));
  bool has_changed = false;
  Lane face = lot.face, book = lot.book;
  const auto take_defaults = [&](RunOffYear& year) {
    const Lane more = face * (1.0 - lot.discount) * (book - lot.book);
    year.events.defaults += more;
    year.flows.impairments += more;
  };
  const std::size_t last = lot.years_left - 1;
  for (std::size_t u = 0; u < std::min(last, later.size()); ++u) {
    if (has_changed) take_defaults(run_off[u]);
    face *= lot.discount;
    const auto maturity = static_cast<int>(last - u);
    lowest[u].move_to(maturity);
    if (!needs_each_price && !has_changed && !any(lowest[u].price(0, lot.coupon) < safe_price)) continue;
    BulletPricer own(later[u].bond_prices.data(), BulletPricer::YearlyDiscount{lot.discount});
    own.jump_to(maturity);
    const Lane before = book;
    book = impaired<Lane>(Impairment{threshold_}, before, own.price(0, lot.coupon), lot.cost, nullptr);
    run_off[u].flows.revalue(face, before, book);
    run_off[u].book += face * (book - lot.book);
    has_changed = !all(equal(book, lot.book));
  }
  if (last >= later.size()) return;
  if (has_changed) take_defaults(run_off[last]);
  run_off[last].flows.revalue(face * lot.discount, book, 1.0);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
