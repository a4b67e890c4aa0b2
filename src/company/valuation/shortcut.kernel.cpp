#include "company/valuation/shortcut.hpp"

#include "company/projection/dividend_search.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

Company ShortcutWorld::open() {
  Company company(plan_, now);
  if (plan_.has_shortcut) {
    value_liabilities(company);
    assess(company, company.portfolio.exposure(), &ClassAccounts::market);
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
  position.other_reserves = company.reserves.at_market() - company.surplus_funds;
  if (settings.solvency.minimum_capital_floor)
    position.parts = {totals_.guaranteed,
                      position.best_estimate + position.other_reserves - totals_.guaranteed};
}

BalanceSheet<Lane> ShortcutWorld::balance_sheet_of(const Company& company) const {
  BalanceSheet<Lane> sheet = company.balance_sheet();
  sheet.capital_at_risk = totals_.capital_at_risk;
  return sheet;
}

[[gnu::noinline]] void ShortcutWorld::find_losses_by_class(Company& company, Lane ClassAccounts::*value,
                                                           double scale) const {
  const Settings& settings = plan_.settings;
  solvency::Losses<Lane>& losses = company.position.losses;
  Lane& on_currencies = losses[plan_.risks.currency] = 0.0;
  for (const solvency::ModuleId risk : plan_.risks.pools) losses[risk] = 0.0;
  for (const Pool& pool : company.portfolio.pools) {
    const std::size_t index = pool.settings->index;
    losses[plan_.risks.pools[static_cast<std::size_t>(pool.settings->kind)]] +=
        scale * pool.*value * company.fall_of(index);
    on_currencies +=
        scale * pool.*value * currency_charge_on(settings.solvency, settings.assets.foreign_indices[index]);
  }
  for (const BondClass& of_class : company.portfolio.bonds)
    on_currencies +=
        scale * of_class.*value * currency_charge_on(settings.solvency, of_class.settings->foreign);
}

[[gnu::flatten]] void ShortcutWorld::assess(Company& company, const Exposure& exposure,
                                            Lane ClassAccounts::*value, double scale) const {
  const SolvencySettings& settings = plan_.settings.solvency;
  const Risks& risks = plan_.risks;
  solvency::Losses<Lane>& losses = company.position.losses;
  const BondExposure& bonds = exposure.bonds;
  losses[risks.interest_up] =
      (totals_.if_rates_up - totals_.best_estimate) - (bonds.value_if_up - bonds.value);
  losses[risks.interest_down] =
      (totals_.if_rates_down - totals_.best_estimate) - (bonds.value_if_down - bonds.value);
  losses[risks.spread] = bonds.spread_charge;
  for (std::size_t kind = 0; kind < pool_kinds; ++kind) {
    const solvency::EquityShock shock = settings.shock_of(static_cast<PoolKind>(kind));
    losses[risks.pools[kind]] =
        (shock.fall + shock.adjustment * settings.symmetric_adjustment) * exposure.pools[kind];
  }
  if (plan_.has_own_market_shocks) find_losses_by_class(company, value, scale);
  company.position.capital.assess(settings.rules, losses, volumes_of(company), risks.market);
}

/// It leaves own funds of the target ratio times the SCR after rebalancing, and under that rule a book equity
/// of 0.
Lane ShortcutWorld::affordable_dividend(Company& company, const Lane& most) {
  const DividendSettings& rule = plan_.settings.dividends;
  value_liabilities(company);
  const Lane wealth = company.portfolio.total(&ClassAccounts::market) + company.cash();
  BalanceSheet<Lane> sheet = balance_sheet_of(company);
  return largest_dividend(most, 1e-12 * plan_.opening.assets_market, [&](const Lane& dividend) {
    company.portfolio.plan_trades(max(wealth - dividend, 0.0));
    assess(company, company.portfolio.exposure_after_trades(), &ClassAccounts::target);
    Position<Lane>& position = company.position;
    sheet.assets_market = wealth - dividend + company.portfolio.swaps_market;
    if (plan_.settings.solvency.tax) sheet.book_equity = book_equity_after(company, dividend);
    position.settle(plan_.settings.solvency, sheet);
    const Lane room = position.eligible - rule.target_ratio * position.capital.scr;
    return rule.limit_to_book_equity ? min(room, book_equity_after(company, dividend)) : room;
  });
}

void ShortcutWorld::close(Company& company) {
  if (!plan_.has_shortcut) company.position.best_estimate = company.provisions;
  company.position.settle(plan_.settings.solvency, balance_sheet_of(company));
}

}  // namespace backbook::company::inline BACKBOOK_ISA
