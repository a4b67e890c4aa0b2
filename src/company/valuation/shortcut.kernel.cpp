#include "company/valuation/shortcut.hpp"

#include "company/projection/dividend_search.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

Company ShortcutWorld::open() {
  Company company(plan_, now);
  if (plan_.has_shortcut) {
    value_liabilities(company);
    assess(company, company.portfolio.exposure());
  }
  close(company);
  return company;
}

solvency::Volumes<Lane> ShortcutWorld::volumes_of(const Company& company) const {
  if (!plan_.settings.solvency.operational) return {};
  return {company.book.totals.premiums, company.last.premiums, company.position.best_estimate};
}

void ShortcutWorld::value_liabilities(Company& company) {
  const Settings& settings = plan_.settings;
  const Risks& risks = plan_.risks;
  Position<Lane>& position = company.position;
  totals_ = liabilities.value(company, *now.curve, shocked_curves());
  if (!plan_.swaps.empty()) {
    // A gain on swaps counts as a fall in liabilities would.
    totals_.if_rates_up -=
        plan_.swaps.value(company.year, shocked_curves().up) - company.portfolio.swaps_market;
    totals_.if_rates_down -=
        plan_.swaps.value(company.year, shocked_curves().down) - company.portfolio.swaps_market;
  }
  position.best_estimate = totals_.best_estimate;
  position.lapse_charges = {totals_.lapse_up, totals_.lapse_down, totals_.mass_lapse};
  position.losses[risks.lapse_up] = totals_.lapse_up;
  position.losses[risks.lapse_down] = totals_.lapse_down;
  position.losses[risks.mass_lapse] = totals_.mass_lapse;
  position.losses[risks.mortality] = totals_.mortality;
  position.losses[risks.longevity] = totals_.longevity;
  position.losses[risks.catastrophe] = totals_.catastrophe;
  position.losses[risks.expense] = totals_.expense;
  company.apply_rules([&](const auto& rule, auto& own) { rule.mitigate(own, company, position.losses); });
  position.capital.assess(settings.solvency.rules, position.losses, volumes_of(company), risks.life);
  position.risk_margin =
      settings.valuation.risk_margin
          ? *settings.valuation.risk_margin * max(position.best_estimate, 0.0)
          : position.capital.without_market_risk(settings.solvency.rules, volumes_of(company)) *
                ratio(totals_.weighted_benefits, totals_.benefits, 0.0);
  position.provisions = position.best_estimate + position.risk_margin + company.reserves.at_market();
}

[[gnu::flatten]] void ShortcutWorld::assess(Company& company, const Exposure& exposure) const {
  const SolvencySettings& settings = plan_.settings.solvency;
  const Risks& risks = plan_.risks;
  solvency::Losses<Lane>& losses = company.position.losses;
  const BondExposure& bonds = exposure.bonds;
  losses[risks.interest_up] =
      (totals_.if_rates_up - totals_.best_estimate) - (bonds.value_if_up - bonds.value);
  losses[risks.interest_down] =
      (totals_.if_rates_down - totals_.best_estimate) - (bonds.value_if_down - bonds.value);
  losses[risks.spread] = bonds.spread_charge;
  for (std::size_t kind = 0; kind < pool_kinds; ++kind)
    losses[risks.pools[kind]] = settings.shock_of(static_cast<PoolKind>(kind)) * exposure.pools[kind];
  company.position.capital.assess(settings.rules, losses, volumes_of(company), risks.market);
}

/// It leaves own funds of the target ratio times the SCR after rebalancing, and under that rule a book equity
/// of 0.
Lane ShortcutWorld::affordable_dividend(Company& company, const Lane& most) {
  const DividendSettings& rule = plan_.settings.dividends;
  value_liabilities(company);
  const Lane wealth = company.portfolio.total(&ClassAccounts::market) + company.cash();
  return largest_dividend(most, 1e-12 * plan_.opening.assets_market, [&](const Lane& dividend) {
    company.portfolio.plan_trades(max(wealth - dividend, 0.0));
    assess(company, company.portfolio.exposure_after_trades());
    Position<Lane>& position = company.position;
    position.count_own_funds(plan_.settings.solvency.rules,
                             wealth - dividend + company.portfolio.swaps_market, company.debt_market);
    const Lane room = position.eligible - rule.target_ratio * position.capital.scr;
    return rule.limit_to_book_equity ? min(room, book_equity_after(company, dividend)) : room;
  });
}

void ShortcutWorld::close(Company& company) {
  const SolvencySettings& settings = plan_.settings.solvency;
  Position<Lane>& position = company.position;
  if (!plan_.has_shortcut) position.provisions = position.best_estimate = company.provisions;
  if (settings.minimum_capital_floor) {
    position.discretionary_benefits =
        position.best_estimate + company.reserves.at_market() - totals_.guaranteed;
    position.mcr = solvency::minimum_capital<Lane>(
        settings.rules.minimum_capital, {totals_.guaranteed, position.discretionary_benefits},
        totals_.capital_at_risk, position.capital.scr, *settings.minimum_capital_floor);
  }
  position.count_own_funds(settings.rules, company.assets_market, company.debt_market);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
