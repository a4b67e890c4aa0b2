// The trades that hold a class's duration: its opening weights by remaining term, or a target for new money.
// They are kept out of line, so that the usual trades stay small.
#include "company/assets/bonds.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// The rate at which a bond's payments are worth `book`, by Newton's method from a rate near it.
Lane yield_at(const Lane& book, const Lane& coupon, int maturity, Lane yield) {
  constexpr int steps = 6;
  for (int step = 0; step < steps; ++step) {
    const Lane yearly = 1.0 / (1.0 + yield);
    Lane discount = 1.0, value = 0.0, timed = 0.0;
    for (int m = 1; m <= maturity; ++m) {
      discount *= yearly;
      const Lane payment = discount * (m == maturity ? 1.0 + coupon : coupon);
      value += payment;
      timed += static_cast<double>(m) * payment;
    }
    yield += (1.0 + yield) * expm1(log(value / book) * value / timed);
  }
  return yield;
}

}  // namespace

/// A ladder has no bonds at a remaining term if it held none at the term above a year ago. Those are new.
[[gnu::noinline]] void BondClass::plan_terms(int year, const YearEnd& end) {
  const std::vector<double>& ladder = settings->ladder;
  offers_.clear();
  const auto offer = [&](int term) {
    BondPricer<Lane, 1> pricer(&end.bond_prices, class_spread(*end.market));
    pricer.move_to(term);
    offers_.push_back({term, pricer.par_coupon(), 0.0});
  };
  for (std::size_t term = 1; term + 1 < ladder.size(); ++term) {
    if (ladder[term] > 0 && ladder[term + 1] == 0) offer(static_cast<int>(term));
  }
  if (!ladder.empty()) return plan_rungs(year);
  if (settings->reinvestment_term > 1) offer(1);
  offer(settings->reinvestment_term);
  measure_durations(year, end);
}

/// The lots of one remaining term share its weight as they share its value. Where all have been sold, the
/// last one takes it.
void BondClass::plan_rungs(int year) {
  const std::span<const Lot> all = lots();
  for (std::size_t first = 0, end = 0; first < all.size(); first = end) {
    Lane value = 0.0;
    for (; end < all.size() && all[end].maturity_year == all[first].maturity_year; ++end)
      value += all[end].face * rungs_[end].price;
    const auto term = static_cast<std::size_t>(all[first].maturity_year - year);
    const bool is_held = term + 1 < settings->ladder.size() && settings->ladder[term + 1] > 0;
    const double share = is_held ? settings->ladder[term] : 0;
    for (std::size_t i = first; i < end; ++i)
      rungs_[i].part = share * ratio(all[i].face * rungs_[i].price, value, i + 1 == end ? 1.0 : 0.0);
  }
}

void BondClass::measure_durations(int year, const YearEnd& end) {
  const int longest =
      std::max(settings->reinvestment_term, lots().empty() ? 0 : lots().back().maturity_year - year);
  const Lane* prices = end.bond_prices;
  std::array<Lane, most_years + 1> weights;
  for (int m = 1; m <= longest; ++m)
    weights[m] = duration_weight(m, prices[m], expm1(log(prices[m]) * (-1.0 / m)));
  const auto timed = [&weights](const Lane& spread, int maturity, const Lane& coupon) {
    const Lane* columns = weights.data();
    BondPricer<Lane, 1> pricer(&columns, spread);
    pricer.move_to(maturity);
    return pricer.price(0, coupon);
  };
  const Lane spread = class_spread(*end.market);
  timed_value_ = 0.0;
  for (const Lot& lot : lots())
    timed_value_ += lot.face * timed(spread + own_spread(lot), lot.maturity_year - year, lot.coupon);
  for (Offer& offer : offers_) offer.duration = timed(spread, offer.term, offer.coupon);
}

/// Under a target duration D, the long bonds get the amount x that solves
/// timed value + x D(long) + (bought - x) D(short) = D target, as far as there is that much to invest.
Lane BondClass::amount_of(const Offer& offer) const {
  if (!settings->ladder.empty()) return settings->ladder[offer.term] * target;
  const Lane bought = amount_bought();
  if (offers_.size() == 1) return bought;
  const Lane &of_short = offers_.front().duration, &of_long = offers_.back().duration;
  const Lane in_long = min(max(ratio(*settings->target_duration * target - timed_value_ - bought * of_short,
                                     of_long - of_short, 0.0),
                               0.0),
                           bought);
  return offer.term > 1 ? in_long : bought - in_long;
}

/// Under the impairment rule no book value is above the lot's cost, which is par for most.
Lane BondClass::booked_price(std::size_t lot) const {
  return assets_->amortised_cost ? rungs_[lot].price : min(rungs_[lot].price, lots()[lot].cost);
}

[[gnu::noinline]] Lane BondClass::gain_on_rungs() const {
  Lane gain = 0.0;
  for (std::size_t i = 0; i < rungs_.size(); ++i) {
    const Lane added = face_on_rung(i) - lots()[i].face;
    gain += added * (select(added > 0.0, booked_price(i), lots()[i].book) - rungs_[i].price);
  }
  return gain;
}

void BondClass::trade_rungs(int year) {
  realised_gains = gain_on_rungs();
  book = 0.0;
  for (std::size_t i = 0; i < rungs_.size(); ++i) {
    Lot& lot = lots()[i];
    const Lane face = face_on_rung(i);
    lot.book += (booked_price(i) - lot.book) * ratio(max(face - lot.face, 0.0), face, 0.0);
    lot.face = face;
    book += face * lot.book;
    if (!assets_->amortised_cost) continue;
    Lane& yield = yields_[matured_ + i];
    yield = yield_at(lot.book, lot.coupon, lot.maturity_year - year, yield);
  }
  traded = target - market;
  market = target;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
