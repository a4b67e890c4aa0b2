// Which revaluations a company needs, and the volatility adjustment that it has.
#include "company/valuation/revaluation.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// Art. 51a, with both best estimates at zero volatility.
Lane credit_spread_sensitivity(const Company& company, const MarketYear& market, const RestartedBook& book,
                               const Lane& widening, Revaluation::Workspace& workspace) {
  YieldCurve<Lane> curve(company.plan->longest_bond);
  Extrapolation().apply(market.spot, curve);
  const YearEnd now{&market, &curve, curve.price.data()};
  Lane fall = 0.0;
  for (const BondClass& of_class : company.portfolio.bonds) {
    if (of_class.settings->is_cash()) continue;
    for (const Lot& lot : of_class.lots())
      fall += lot.face *
              (of_class.price(lot, company.year, now) - of_class.price(lot, company.year, now, widening));
  }
  const auto best_estimate = [&](const std::optional<Lane>& adjustment) {
    return Revaluation(company, market, {}, book, Revaluation::Shocks::none, adjustment, workspace)
        .certainty_equivalent;
  };
  return solvency::sensitivity_ratio(fall, best_estimate({}) - best_estimate(widening));
}

/// To the nearest basis point.
Lane volatility_adjustment_of(const Company& company, const MarketYear& market, const RestartedBook& book,
                              Revaluation::Workspace& workspace) {
  const VolatilityAdjustment& terms = *company.plan->settings.valuation.volatility_adjustment;
  if (terms.fixed) return *terms.fixed;
  const solvency::Rules& rules = company.plan->rules_in(company.year);
  const Lane of_currency = solvency::corrected_spread(rules, terms.portfolio, market.spreads,
                                                      &solvency::ReferenceBonds::weight),
             of_country = solvency::corrected_spread(rules, terms.portfolio, market.spreads,
                                                     &solvency::ReferenceBonds::country_weight);
  const Lane sensitivity =
      rules.volatility_adjustment.edition == solvency::Edition::of_2016
          ? Lane(1.0)
          : credit_spread_sensitivity(company, market, book,
                                      rules.volatility_adjustment.application * of_currency, workspace);
  constexpr double basis_points = 1e4, half = 0.5 + 1e-9;
  return floor(basis_points * solvency::volatility_adjustment(rules, of_currency, of_country, sensitivity,
                                                              terms.debt_share) +
               half) /
         basis_points;
}

}  // namespace

std::vector<Revaluation> revaluations_of(const Company& company, const MarketYear& market,
                                         const SpotRates<double>& drawn_on, const RestartedBook& book,
                                         Scope scope, Revaluation::Workspace& workspace) {
  std::vector<Revaluation> all;
  all.reserve(2);
  if (company.plan->settings.valuation.volatility_adjustment)
    all.emplace_back(company, market, drawn_on, book, Revaluation::Shocks::all,
                     volatility_adjustment_of(company, market, book, workspace), workspace);
  if (!all.empty() && scope == Scope::main_shocks) return all;
  all.emplace_back(
      company, market, drawn_on, book,
      all.empty() || scope == Scope::templates ? Revaluation::Shocks::all : Revaluation::Shocks::life,
      std::nullopt, workspace);
  return all;
}

std::vector<Revaluation> revaluations_at_opening(const Plan& plan, const SpotRates<double>& drawn_on) {
  MarketYear market = opening_year(plan.market);
  market.spot.assign(plan.market.opening.begin(), plan.market.opening.begin() + plan.valuation_reach() + 1);
  YieldCurve<Lane> curve(plan.curve_length), market_curve(plan.curve_length);
  plan.extrapolation_in(0).apply(market.spot, curve);
  Extrapolation().apply(market.spot, market_curve);
  Revaluation::Workspace workspace(plan);
  return revaluations_of(Company(plan, {&market, &curve, market_curve.price.data()}), market, drawn_on,
                         RestartedBook(plan, 0), Scope::templates, workspace);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
