// A valuation runs the company many times on one path, and most of its shocks leave the bonds alone. A price
// or an impairment per unit of face is then the same in each run, so the opening lots are projected only
// once.
#include "company/assets/bonds.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

using Discount = BondPricer<Lane, 1>::YearlyDiscount;

/// A risk-neutral year of bullet bonds, in one pass: they default, pay, and are priced and booked. Those that
/// mature leave `lots`. `discount` is the class's 1 / (1 + s), and `rule` is null at amortised cost.
template <bool OwnSpreads>
BACKBOOK_INLINE RunOffYear pass_bullet_bonds(std::span<Lot>& lots, int year, const Lane* prices,
                                             const Lane& share_left, const Lane& discount,
                                             const Lane* own_discounts, const Impairment* rule) {
  RunOffYear sums{.has_lots = !lots.empty(), .market = 0.0};
  const auto discount_of = [&](const Lot& lot) {
    return OwnSpreads && lot.own_spread >= 0 ? own_discounts[lot.own_spread] : discount;
  };
  const auto surviving_face = [&](const Lot& lot) {
    const Lane held = share_left * lot.face, surviving = held * discount_of(lot);
    sums.events.defaults += (held - surviving) * lot.book;
    return surviving;
  };
  for (; !lots.empty() && lots.front().maturity_year <= year; lots = lots.subspan(1))
    sums.flows.redeem(surviving_face(lots.front()), lots.front());
  const Impairment strict{rule != nullptr ? rule->threshold : 0};
  BondPricer<Lane, 1> pricer(&prices, Discount{discount});
  BookValues booked;
  for (Lot& lot : lots) {
    const Lane face = lot.face = surviving_face(lot), before = lot.book;
    Lane price;
    if (OwnSpreads && lot.own_spread >= 0) {
      BondPricer<Lane, 1> own(&prices, Discount{discount_of(lot)});
      own.jump_to(lot.maturity_year - year);
      price = own.price(0, lot.coupon);
    } else {
      pricer.move_to(lot.maturity_year - year);
      price = pricer.price(0, lot.coupon);
    }
    const Lane after = rule != nullptr ? impaired<Lane>(strict, before, price, lot.cost, nullptr) : before;
    lot.book = after;
    booked.add(face, before, after);
    sums.flows.income += face * lot.coupon;
    sums.market += face * price;
  }
  sums.flows.impairments += sums.events.defaults + booked.impairments();
  sums.flows.write_ups += booked.write_ups();
  sums.book = booked.after;
  return sums;
}

}  // namespace

void BondClass::set_lots_aside(const MarketYear& now) {
  if (assets_->sales_order != SalesOrder::proportional || steers_terms_) return;
  assert(!aside_ &&
         (own_spreads_.empty() || (discounted_at_ && all(equal(*discounted_at_, class_spread(now))))));
  // A move leaves the accounts here, and takes all that goes by lot.
  aside_ = std::make_shared<const BondClass>(std::move(*this));
  matured_ = 0;
  plain_from_year_ = 0;
  // A bullet bond that is bought at par has nothing to amortise.
  const bool stay_at_par =
      assets_->amortised_cost && settings->repayment == Repayment::bullet && !settings->foreign;
  if (is_plain() || stay_at_par) purchases_ = Purchases{1.0 / (1.0 + class_spread(now))};
}

[[gnu::flatten]] void BondClass::run_off_ahead(int year, std::span<const YearEnd> later,
                                               std::vector<RunOffYear>& run_off, Room& room) {
  if (!aside_) return;
  run_off.resize(later.size());
  run_off_ = run_off;
  if (!is_plain()) return run_off_in_full(year, later, run_off, *(room.whole = *aside_));
  room.lots.assign(aside_->lots().begin(), aside_->lots().end());
  std::span<Lot> left = room.lots;
  for (std::size_t u = 0; u < later.size(); ++u) {
    const Lane* prices = later[u].bond_prices[YearEnd::base_price];
    BondPricer<Lane, 1> new_bond(&prices, Discount{purchases_->discount});
    new_bond.jump_to(settings->reinvestment_term);
    run_off[u].has_lots = !left.empty();
    if (run_off[u].has_lots)
      run_off[u] = pass_bullet_bonds<true>(left, ++year, prices, 1.0, purchases_->discount,
                                           aside_->own_discounts_.data(), &assets_->impairment);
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

[[gnu::flatten, gnu::noinline]] void BondClass::pass_year_of_purchases(int year, const YearEnd& end,
                                                                       BondEvents& events) {
  std::span<Lot> left = lots();
  add_run_off(pass_bullet_bonds<false>(left, year, end.bond_prices[YearEnd::base_price],
                                       purchases_->share_left, purchases_->discount, nullptr,
                                       assets_->amortised_cost ? nullptr : &assets_->impairment),
              events);
  matured_ = lots_.size() - left.size();
  purchases_->share_left = 1.0;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
