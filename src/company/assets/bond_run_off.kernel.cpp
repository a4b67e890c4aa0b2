// A valuation runs the company many times on one path, and most of its shocks leave the bonds alone. A price
// or an impairment per unit of face is then the same in each run, so the opening lots are projected only
// once.
#include "company/assets/bonds.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

void BondClass::set_lots_aside(int year, const MarketYear& now) {
  if (assets_->sales_order != SalesOrder::proportional || steers_terms_) return;
  assert(!is_set_aside() &&
         (own_spreads_.empty() || (discounted_at_ && all(equal(*discounted_at_, class_spread(now))))));
  const Lane discount = 1.0 / (1.0 + class_spread(now));
  // A move leaves the accounts here, and takes all that goes by lot.
  BondClass whole = std::move(*this);
  matured_ = 0;
  plain_from_year_ = 0;
  if (is_plain()) {
    BulletRunOff bullets(year, assets_->impairment.threshold, whole.lots());
    for (const Lot& lot : whole.lots())
      bullets.add(lot, lot.own_spread < 0 ? discount : whole.own_discounts_[lot.own_spread]);
    bullets_aside_ = std::make_shared<const BulletRunOff>(std::move(bullets));
  } else {
    aside_ = std::make_shared<const BondClass>(std::move(whole));
  }
  // A bullet bond that is bought at par has nothing to amortise.
  const bool stay_at_par =
      assets_->amortised_cost && settings->repayment == Repayment::bullet && !settings->foreign;
  if (is_plain() || stay_at_par) purchases_ = Purchases{class_spread(now), discount};
}

void BondClass::run_off_ahead(int year, std::span<const YearEnd> later, std::vector<RunOffYear>& run_off,
                              Room& room) {
  if (!is_set_aside()) return;
  run_off.resize(later.size());
  run_off_ = run_off;
  if (aside_) return run_off_in_full(year, later, run_off, *(room.whole = *aside_));
  bullets_aside_->project(later, run_off, room.pricers);
  for (std::size_t u = 0; u < later.size(); ++u) {
    BulletPricer new_bond(&later[u].bond_prices, BulletPricer::YearlyDiscount{purchases_->discount});
    new_bond.jump_to(settings->reinvestment_term);
    run_off[u].par_coupon = new_bond.par_coupon();
  }
}

[[gnu::noinline]] void BondClass::run_off_in_full(int year, std::span<const YearEnd> later,
                                                  std::span<RunOffYear> run_off, BondClass& whole) {
  for (std::size_t u = 0; u < later.size(); ++u) {
    RunOffYear& found = run_off[u] = {.has_lots = !whole.lots().empty()};
    whole.pass_year(++year, later[u], true, found.events);
    found.par_coupon = whole.par_coupon_;
    found.flows = {whole.income, whole.redemptions, whole.impairments, whole.write_ups};
    found.market = whole.market;
    found.book = whole.book;
  }
}

/// Sets the class's year, from its purchases and its share of the run-off.
BACKBOOK_INLINE void BondClass::add_run_off(RunOffYear sums, BondEvents& events) {
  const RunOffYear& whole = run_off_.front();
  run_off_ = run_off_.subspan(1);
  if (whole.has_lots) {
    const Lane share = share_of_run_off_;
    sums.flows.income += share * whole.flows.income;
    sums.flows.redemptions += share * whole.flows.redemptions;
    sums.flows.impairments += share * whole.flows.impairments;
    sums.flows.write_ups += share * whole.flows.write_ups;
    sums.market += share * whole.market;
    sums.book += share * whole.book;
    sums.events.defaults += share * whole.events.defaults;
    if (needs_service_) {
      events.accruals += share * whole.events.accruals;
      events.currency_gains += share * whole.events.currency_gains;
    }
  }
  income = sums.flows.income;
  redemptions = sums.flows.redemptions;
  impairments = sums.flows.impairments;
  write_ups = sums.flows.write_ups;
  market = sums.market;
  book = sums.book;
  events.defaults += sums.events.defaults;
  par_coupon_ = whole.par_coupon;
}

void BondClass::follow_run_off(BondEvents& events) {
  add_run_off({.flows = {income, redemptions, impairments, write_ups}, .market = market, .book = book},
              events);
}

/// They default, pay, and are priced and booked in one pass. Nearly all stand at par, so it sums their faces,
/// and what the others' book values lack of those.
[[gnu::flatten, gnu::noinline]] void BondClass::pass_year_of_purchases(int year, const YearEnd& end,
                                                                       BondEvents& events) {
  const Lane discount = purchases_->discount, surviving = purchases_->share_left * discount;
  purchases_->share_left = 1.0;
  prefetch(lots_.data() + lots_.size());
  const Impairment rule{assets_->amortised_cost ? 0 : assets_->impairment.threshold};
  BondFlows flows;
  Lane redeemed = 0.0, faces = 0.0, value = 0.0;
  for (const Lot& lot : lots()) {
    if (lot.maturity_year > year) break;
    flows.redeem(surviving * lot.face, lot);
    redeemed += surviving * lot.face * lot.book;
    ++matured_;
  }
  BulletPricer pricer(&end.bond_prices, BulletPricer::YearlyDiscount{discount});
  BookValues over_par;
  for (Lot& lot : lots()) {
    pricer.move_to(lot.maturity_year - year);
    const Lane face = surviving * lot.face, coupon = lot.coupon, price = pricer.price(0, coupon);
    lot.face = face;
    faces += face;
    flows.income += face * coupon;
    value += face * price;
    if (lot.is_below_cost || any(price < rule.threshold)) [[unlikely]] {
      const Lane before = lot.book, after = impaired<Lane>(rule, before, price, 1.0, nullptr);
      over_par.add(face, before - 1.0, after - 1.0);
      lot.book = after;
      lot.is_below_cost = any(after < 1.0);
    }
  }
  const Lane defaults = purchases_->spread * (redeemed + faces + over_par.before);
  flows.impairments += defaults + over_par.impairments();
  flows.write_ups += over_par.write_ups();
  add_run_off({.flows = flows, .market = value, .book = faces + over_par.after, .events = {defaults}},
              events);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
