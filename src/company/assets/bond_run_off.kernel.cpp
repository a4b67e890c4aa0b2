// A valuation runs the company many times on one path, and most of its shocks leave the bonds alone. A price
// or an impairment per unit of face is then the same in each run, so the opening lots are projected only
// once.
#include "company/assets/bonds.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

void BondClass::run_off_ahead(int year, std::span<const YearEnd> later, std::vector<RunOffYear>& years) {
  if (assets_->sales_order != SalesOrder::proportional || steers_terms_) return;
  assert(run_off_.empty());
  const ClassAccounts opening = *this;
  years.clear();
  while (years.size() < later.size() && !lots().empty()) {
    BondEvents events;
    pass_year(++year, later[years.size()], true, events);
    years.push_back({income, redemptions, impairments, write_ups, market, book, events});
  }
  static_cast<ClassAccounts&>(*this) = opening;
  lots_.clear();
  for (std::vector<Lane>* by_lot : {&own_spreads_, &own_discounts_, &was_below_, &yields_}) by_lot->clear();
  matured_ = 0;
  plain_from_year_ = 0;
  run_off_ = years;
  share_of_run_off_ = 1.0;
  // A bullet bond that is bought at par has nothing to amortise.
  const bool stay_at_par =
      assets_->amortised_cost && settings->repayment == Repayment::bullet && !settings->foreign;
  if (is_plain() || stay_at_par) purchases_ = {1.0, 0.0};
}

void BondClass::follow_run_off(BondEvents& events) {
  const RunOffYear& whole = run_off_.front();
  const Lane share = share_of_run_off_;
  run_off_ = run_off_.subspan(1);
  income += share * whole.income;
  redemptions += share * whole.redemptions;
  impairments += share * whole.impairments;
  write_ups += share * whole.write_ups;
  market += share * whole.market;
  book += share * whole.book;
  events.defaults += share * whole.events.defaults;
  if (!needs_service_) return;
  events.accruals += share * whole.events.accruals;
  events.currency_gains += share * whole.events.currency_gains;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
