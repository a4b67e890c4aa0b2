#include "company/projection/real_world.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

RealWorld::RealWorld(const Plan& plan, const Sampling& sampling, std::shared_ptr<Valuer> valuer,
                     std::shared_ptr<DividendPolicy> dividends)
    : plan_(plan),
      valuer_(std::move(valuer)),
      dividends_(std::move(dividends)),
      study_(plan.settings.study ? plan.settings.study->on_lanes(plan, this_isa) : nullptr),
      paths_(plan.market, sampling),
      lapses_(plan, sampling, plan.draws_surrender_counts()),
      opening_market_(opening_year(plan.market)),
      opening_curves_(plan, opening_market_),
      curves_(opening_curves_),
      opening_(plan, curves_.with(opening_market_)) {}

void RealWorld::start(const LanePaths& paths, Company& company) {
  numbers_ = paths;
  paths_.start(paths);
  lapses_.start(paths);
  curves_ = opening_curves_;
  now = curves_.with(opening_market_);
  company = opening_;
  close(company);
}

void RealWorld::move() {
  const MarketYear& market = paths_.advance();
  curves_.advance(market);
  now = curves_.with(market);
}

Lane RealWorld::dividend(Company& company) {
  company.apply_rules([&](const auto& rule, auto& own) { rule.finance(own, company, *now.curve); });
  company.ledger.post(postings::dividends, plan_.settings.solvency.dividend_foreseen_for(company.year));
  if (study_) study()->meet_shortfall(company);
  Lane most = max(company.ledger.free_cash_flow, 0.0);
  if (plan_.settings.dividends.limit_to_book_profit)
    most = min(most, max(company.ledger.profit - company.last.gains_held_back, 0.0));
  return dividends_->dividend(company, *this, most);
}

void RealWorld::close(Company& company) {
  valuer_->value(company, *this);
  company.last_valuation = LastValuation::of(valuer_->position);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
