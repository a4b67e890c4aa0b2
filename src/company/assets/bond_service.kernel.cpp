// What moves a bond's face and book value before it is priced: its currency, amortisation and repayments.
#include "company/assets/bonds.hpp"
#include "company/assets/funds.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// Each payment, this year's too, has its own quanto factor, and counts with its value.
Lane BondClass::translation_of(const Lot& lot, int year, const YearEnd& end) const {
  const QuantoFactors* quanto = quanto_of(*settings->foreign, *end.market);
  if (quanto == nullptr || !quanto->moves_with_rates)
    return currency_growth(*settings->foreign, *end.market, 1.0);
  const int payments = lot.maturity_year - year + 1;
  std::array<Lane, most_years + 2> plain, adjusted;
  for (int due = 0; due < payments; ++due) {
    plain[due + 1] = due == 0 ? Lane(1.0) : end.bond_prices[due];
    adjusted[due + 1] = plain[due + 1] / quanto->of_payments[due];
  }
  const std::array<const Lane*, 2> columns{plain.data(), adjusted.data()};
  return currency_growth(
      *settings->foreign, *end.market,
      with_pricer<2>(
          settings->repayment, columns.data(), class_spread(*end.market) + own_spread(lot), payments,
          [&](const auto& pricer) { return pricer.price(1, lot.coupon) / pricer.price(0, lot.coupon); }));
}

/// Face and book value are both translated at the year-end's rate. At amortised cost a lot earns its yield j
/// on its book value b, which so becomes b (1 + j) - coupon. A repayment is at par.
void BondClass::service(int year, const YearEnd& end, BondFlows& so_far, BondEvents& events) {
  const double pending = std::exchange(pending_translation_, 1);
  Lane currency_gains = 0.0, amortisation = 0.0;
  for (Lot& lot : lots()) {
    const Lane translation = settings->foreign ? pending * translation_of(lot, year, end) : Lane(1.0);
    currency_gains += lot.face * lot.book * (translation - 1.0);
    lot.face *= translation;
    const int years_left = lot.maturity_year - year + 1;
    if (assets_->amortised_cost) {
      const Lane closing =
          years_left > 1 ? lot.book * (1.0 + yields_[&lot - lots_.data()]) - lot.coupon : Lane(1.0);
      amortisation += lot.face * (closing - lot.book);
      lot.book = closing;
    }
    if (settings->repayment == Repayment::bullet || years_left == 1) continue;
    const Lane share = share_repaid(settings->repayment, lot.coupon, years_left), repaid = share * lot.face;
    so_far.income += repaid * lot.coupon;
    so_far.redemptions += repaid;
    lot.face -= repaid;
    if (assets_->amortised_cost) {
      lot.book = (lot.book - share) / (1.0 - share);
    } else {
      so_far.write_ups += repaid * max(1.0 - lot.book, 0.0);
      so_far.impairments += repaid * max(lot.book - 1.0, 0.0);
    }
  }
  so_far.income += currency_gains + amortisation;
  events.accruals += currency_gains + amortisation;
  events.currency_gains += currency_gains;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
