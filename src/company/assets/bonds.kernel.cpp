#include "company/assets/bonds.hpp"

#include "solvency/standard_formula.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

BondClass::BondClass(const Settings& all, const BondClassSettings& own)
    : ClassAccounts{.weight = own.weight},
      settings(&own),
      assets_(&all.assets),
      needs_service_(all.assets.amortised_cost || own.repayment != Repayment::bullet || own.foreign),
      steers_terms_(!own.ladder.empty() || own.target_duration) {}

void BondClass::add(const OpeningLot& opening, int label) {
  Lot lot{opening.face, opening.coupon, opening.book, opening.maturity, label, opening.cost};
  if (opening.own_spread != 0) set_own_spread(lot, opening.own_spread);
  plain_from_year_ = std::max(plain_from_year_, lot.maturity_year - settings->reinvestment_term);
  insert(lot, opening.was_below, opening.yield);
}

void BondClass::insert(const Lot& lot, double was_below, const Lane& yield) {
  auto place = lots_.end();
  while (place != lots_.begin() && std::prev(place)->maturity_year > lot.maturity_year) --place;
  assert(static_cast<std::size_t>(place - lots_.begin()) >= matured_);
  if (assets_->impairment.moderate)
    was_below_.insert(was_below_.begin() + (place - lots_.begin()), was_below);
  if (assets_->amortised_cost) yields_.insert(yields_.begin() + (place - lots_.begin()), yield);
  lots_.insert(place, lot);
}

void BondClass::set_own_spread(Lot& lot, const Lane& spread) {
  if (lot.own_spread < 0) {
    lot.own_spread = static_cast<int>(own_spreads_.size());
    own_spreads_.emplace_back();
  }
  own_spreads_[lot.own_spread] = spread;
  discounted_at_.reset();
  plain_from_year_ = std::max(plain_from_year_, lot.maturity_year);
}

BACKBOOK_INLINE void BondClass::update_own_discounts(const Lane& spread) {
  if (own_spreads_.empty() || (discounted_at_ && all(equal(*discounted_at_, spread)))) return;
  discounted_at_ = spread;
  own_discounts_.resize(own_spreads_.size());
  for (const Lot& lot : lots()) {
    if (lot.own_spread >= 0)
      own_discounts_[lot.own_spread] = 1.0 / (1.0 + (spread + own_spreads_[lot.own_spread]));
  }
}

void BondClass::reprice(int year, const YearEnd& end) {
  assert(!is_set_aside());
  update_own_discounts(class_spread(*end.market));
  last_spread_ = class_spread(*end.market);
  revalue<Walk::repricing>(year, end);
}

void BondClass::pass_year(int year, const YearEnd& end, bool whole_spread_defaults, BondEvents& events) {
  assert(!is_set_aside() || !run_off_.empty());
  if (purchases_) return pass_year_of_purchases(year, end, events);
  update_own_discounts(class_spread(*end.market));
  BondFlows so_far;
  if (whole_spread_defaults && (settings->spread || year <= plain_from_year_)) {
    events.defaults += so_far.impairments = take_defaults(1.0 / (1.0 + class_spread(*end.market)), true);
  } else if (settings->default_share > 0) {
    const Lane spread = std::exchange(last_spread_, class_spread(*end.market));
    events.defaults += so_far.impairments =
        take_defaults(1.0 - settings->default_share * spread / (1.0 + spread), false);
  }
  if (needs_service_) {
    BondFlows serviced = so_far;
    service(year, end, serviced, events);
    so_far = serviced;
  }
  redeem(year, so_far);
  if (needs_service_) {
    revalue<Walk::serviced>(year, end);
  } else if (!is_plain() || year < plain_from_year_) {
    revalue<Walk::general>(year, end);
  } else {
    revalue<Walk::plain>(year, end);
  }
  if (aside_) follow_run_off(events);
}

/// Returns the book value lost.
Lane BondClass::take_defaults(const Lane& surviving_share, bool by_own_spreads) {
  Lane lost = 0.0;
  for (Lot& lot : lots()) {
    const Lane surviving =
        lot.face * (by_own_spreads && lot.own_spread >= 0 ? own_discounts_[lot.own_spread] : surviving_share);
    lost += (lot.face - surviving) * lot.book;
    lot.face = surviving;
  }
  return lost;
}

/// Opens the class's year with what its maturing lots pay.
BACKBOOK_INLINE void BondClass::redeem(int year, BondFlows so_far) {
  for (const Lot& lot : lots()) {
    if (lot.maturity_year > year) break;
    so_far.redeem(lot.face, lot);
    ++matured_;
  }
  income = so_far.income;
  redemptions = so_far.redemptions;
  impairments = so_far.impairments;
  write_ups = so_far.write_ups;
}

template <BondClass::Walk How>
void BondClass::revalue(int year, const YearEnd& end) {
  const bool sells_in_order = assets_->sales_order != SalesOrder::proportional;
  if (sells_in_order) queue_.resize(lots().size());
  if (How != Walk::plain && !settings->ladder.empty()) rungs_.resize(lots().size());
  walk<How>(year, class_spread(*end.market), &end.bond_prices);
  if (sells_in_order) queue_for_sale();
  if (How != Walk::plain && How != Walk::repricing && steers_terms_) plan_terms(year, end);
}

[[gnu::noinline]] Lane BondClass::price_of_loan(const Lot& lot, int year, const Lane* prices,
                                                const Lane& spread) const {
  return LoanPricer<Lane>{settings->repayment, &prices, spread + own_spread(lot), lot.maturity_year - year}
      .price(0, lot.coupon);
}

/// One walk up the maturities prices every lot, and on the way the bond that step 8 may buy.
template <BondClass::Walk How>
[[gnu::flatten, gnu::noinline]] void BondClass::walk(int year, const Lane& spread,
                                                     const Lane* const* prices) {
  constexpr bool special = How != Walk::plain, any_class = special && How != Walk::general;
  const Impairment& configured = assets_->impairment;
  const Impairment rule{configured.threshold, special && configured.moderate, configured.moderate_share};
  const std::span<Lot> all = lots();
  const int new_term = settings->reinvestment_term;
  const bool is_loan = any_class && settings->repayment != Repayment::bullet,
             is_impaired = !any_class || !assets_->amortised_cost;

  using Pricer = BondPricer<Lane, 1>;
  Pricer pricer(prices, spread);
  const auto price_new_bond = [&](Pricer& so_far) {
    so_far.move_to(new_term);
    par_coupon_ = so_far.par_coupon();
  };
  if (is_loan) {
    par_coupon_ = LoanPricer<Lane>{settings->repayment, prices, spread, new_term}.par_coupon();
  } else if (special) {
    Pricer apart = pricer;
    price_new_bond(apart);
  }
  BookValues booked;
  Lane held = 0.0, coupons = income;
  for (Lot& lot : all) {
    const Lane face = lot.face, coupon = lot.coupon, before = lot.book;
    const int maturity = lot.maturity_year - year;
    Lane unit;
    if (is_loan) [[unlikely]] {
      unit = price_of_loan(lot, year, *prices, spread);
    } else if (special && lot.own_spread >= 0) {
      Pricer own(prices, Pricer::YearlyDiscount{own_discounts_[lot.own_spread]});
      own.jump_to(maturity);
      unit = own.price(0, coupon);
    } else {
      pricer.move_to(maturity);
      unit = pricer.price(0, coupon);
    }
    held += face * unit;
    Lane after = before;
    if constexpr (How != Walk::repricing) {
      if (is_impaired)
        after = impaired(rule, before, unit, Lane(lot.cost),
                         rule.moderate ? &was_below_[&lot - lots_.data()] : nullptr);
      lot.book = after;
      coupons += face * coupon;
    }
    booked.add(face, before, after);
    if (special && !rungs_.empty()) rungs_[&lot - all.data()].price = unit;
    if (special && !queue_.empty()) queue_[&lot - all.data()] = {face * unit, after / unit};
  }
  if constexpr (!special) price_new_bond(pricer);
  market = held;
  book = booked.after;
  income = coupons;
  if constexpr (How == Walk::repricing) return;
  impairments += booked.impairments();
  write_ups += booked.write_ups();
}

/// The lots stand in order of maturity already. An order by loss differs from path to path, so each lot is
/// compared with every other; ties go by maturity.
void BondClass::queue_for_sale() {
  Lane ahead = 0.0;
  for (std::size_t i = 0; i < queue_.size(); ++i) {
    if (assets_->sales_order == SalesOrder::smallest_loss_first) {
      const Lane rank = queue_[i].rank;
      ahead = 0.0;
      for (std::size_t j = 0; j < queue_.size(); ++j)
        ahead += select(j < i ? queue_[j].rank <= rank : queue_[j].rank < rank, queue_[j].value, 0.0);
    }
    queue_[i].sold_before = ahead;
    ahead += queue_[i].value;
  }
}

Lane BondClass::gain_on_trade() const {
  if (!rungs_.empty()) return gain_on_rungs();
  if (queue_.empty()) return gain_on_sale();
  Lane gain = 0.0;
  for (std::size_t i = 0; i < queue_.size(); ++i)
    gain += (1.0 - share_of_lot_kept(i)) * (queue_[i].value - lots()[i].face * lots()[i].book);
  return gain;
}

BACKBOOK_INLINE void BondClass::sell_lots() {
  realised_gains = queue_.empty() && rungs_.empty() ? gain_on_sale() : gain_on_trade();
  if (queue_.empty()) {
    const Lane kept = share_kept();
    if (purchases_) {
      purchases_->share_left *= kept;
    } else if (any(kept < 1.0)) {
      for (Lot& lot : lots()) lot.face *= kept;
    }
    book *= kept;
    if (is_set_aside()) share_of_run_off_ *= kept;
  } else {
    book = 0.0;
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      Lot& lot = lots()[i];
      lot.face *= share_of_lot_kept(i);
      book += lot.face * lot.book;
    }
  }
  traded = target - market;
  market = target;
}

void BondClass::sell_alike() {
  assert(!any(target > market));
  queue_.clear();
  rungs_.clear();
  sell_lots();
}

/// A book in run-off often buys nothing on any path. Where a path buys, it sells nothing, so the
/// `share_left` of the purchases is 1 there and leaves the new lot whole.
void BondClass::trade(int year) {
  if (steers_terms_) [[unlikely]]
    return trade_and_steer(year);
  const Lane bought = amount_bought();
  sell_lots();
  if (!purchases_ || !all(equal(bought, 0.0))) buy(year, bought);
}

BACKBOOK_INLINE void BondClass::buy(int year, const Lane& amount) {
  book += amount;
  const int maturity_year = year + settings->reinvestment_term;
  if (purchases_ || (year >= plain_from_year_ && is_plain())) {
    lots_.emplace_back(amount, par_coupon_, 1.0, maturity_year, -year, 1);
  } else {
    insert({amount, par_coupon_, 1.0, maturity_year, -year, 1}, 0, par_coupon_);
  }
}

[[gnu::noinline]] void BondClass::trade_and_steer(int year) {
  std::vector<Lane> amounts;
  amounts.reserve(offers_.size());
  for (const Offer& offer : offers_) amounts.push_back(amount_of(offer));
  if (settings->ladder.empty()) {
    sell_lots();
  } else {
    trade_rungs(year);
  }
  for (std::size_t i = 0; i < offers_.size(); ++i) {
    book += amounts[i];
    insert({amounts[i], offers_[i].coupon, 1.0, year + offers_[i].term, -year, 1}, 0, offers_[i].coupon);
  }
}

Lane BondClass::price(const Lot& lot, int year, const YearEnd& end, const Lane& widening) const {
  return with_pricer<1>(settings->repayment, &end.bond_prices,
                        class_spread(*end.market) + own_spread(lot) + widening, lot.maturity_year - year,
                        [&](const auto& pricer) { return pricer.price(0, lot.coupon); });
}

/// Newton's method on ln(price) against ln(1 + z-spread), whose slope is minus Macaulay's duration. Each path
/// stops on its own terms, so that none depends on its neighbours in the lane.
void BondClass::match_price(Lot& lot, const Lane& wanted, int year, const YearEnd& end) {
  constexpr int most_steps = 50;
  constexpr double least_price = 1e-12,
                   close_enough = 1e-9;  // The step from there gains as many digits again.
  const int maturity = lot.maturity_year - year;
  std::array<Lane, most_years + 1> timed;
  for (int m = 1; m <= maturity; ++m) timed[m] = static_cast<double>(m) * end.bond_prices[m];
  const std::array<const Lane*, 2> columns{end.bond_prices, timed.data()};
  const Lane of_class = class_spread(*end.market);
  Lane spread = of_class + own_spread(lot), step = 1.0;
  for (int i = 0; i < most_steps && any(abs(step) > close_enough); ++i) {
    const auto [now, timed_value] =
        with_pricer<2>(settings->repayment, columns.data(), spread, maturity, [&](const auto& pricer) {
          return std::pair(pricer.price(0, lot.coupon), pricer.price(1, lot.coupon));
        });
    step = select(abs(step) > close_enough, log(now / max(wanted, least_price)) * now / timed_value, 0.0);
    spread += (1.0 + spread) * expm1(step);
  }
  set_own_spread(lot, spread - of_class);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
