#include "company/projection/real_world.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

RealWorld::RealWorld(const Plan& plan, const Sampling& sampling)
    : plan_(plan),
      paths_(plan.market, sampling),
      lapses_(plan, sampling, plan.draws_surrender_counts()),
      opening_(opening_year(plan.market)),
      shares_curves_(plan.settings.valuation.extrapolation.rule == Extrapolation::Rule::none ||
                     plan.longest_bond <= plan.settings.valuation.extrapolation.last_liquid_point),
      curve_(plan.curve_length),
      bond_curve_(shares_curves_ ? 0 : plan.longest_bond),
      shocked_(plan.curve_length),
      shocked_for_bonds_(bond_curve_.longest()),
      duration_weights_(plan.longest_bond + 1, 0.0) {
  now.curve = &curve_;
  measure_exposure(true);
  show(opening_);
  opening_curve_ = curve_;
}

void RealWorld::measure_exposure(bool wanted) {
  now.bond_prices = {(shares_curves_ ? curve_ : bond_curve_).price.data()};
  if (!wanted) return;
  now.bond_prices[YearEnd::price_if_up] = shocked_bond_curves().up.price.data();
  now.bond_prices[YearEnd::price_if_down] = shocked_bond_curves().down.price.data();
  now.bond_prices[YearEnd::duration_value] = duration_weights_.data();
}

void RealWorld::start(const LanePaths& paths) {
  numbers_ = paths;
  paths_.start(paths);
  lapses_.start(paths);
  now.market = &opening_;
  curve_ = opening_curve_;
}

void RealWorld::show(const MarketYear& market) {
  const Settings& settings = plan_.settings;
  now.market = &market;
  settings.valuation.extrapolation.apply(market.spot, curve_);
  for (int m = 1; m <= bond_curve_.longest(); ++m) bond_curve_.set_spot(m, market.spot[m]);
  if (!now.measures_exposure()) return;
  shocked_.update(settings.solvency.rules, settings.valuation.extrapolation, market.spot, curve_);
  if (!shares_curves_)
    shocked_for_bonds_.update_for_bonds(settings.solvency.rules, bond_curve_, curve_, shocked_);
  fill_duration_weights(shares_curves_ ? curve_ : bond_curve_, duration_weights_);
}

Lane RealWorld::dividend(Company& company) {
  company.apply_rules([&](const auto& rule, auto& own) { rule.finance(own, company, *now.curve); });
  company.apply_rules([&](const auto& rule, auto& own) { rule.meet_shortfall(own, company); });
  Lane most = max(company.ledger.free_cash_flow, 0.0);
  if (plan_.settings.dividends.limit_to_book_profit) most = min(most, max(company.ledger.profit, 0.0));
  return affordable_dividend(company, most);
}

Lane RealWorld::book_equity_after(const Company& company, const Lane& dividend) {
  return company.portfolio.total(&ClassAccounts::book) + company.cash() + company.portfolio.planned_gains() -
         dividend - (company.provisions - company.book.totals.units) - company.debt;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
