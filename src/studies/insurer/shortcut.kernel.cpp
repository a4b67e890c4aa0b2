#include "studies/insurer/shortcut.hpp"

#include "company/projection/dividend_search.hpp"

namespace backbook::company::studies::inline BACKBOOK_ISA {

Shortcut::Shortcut(const Plan& plan, bool by_points)
    : liabilities(plan, by_points),
      assets(plan),
      plan_(plan),
      has_own_market_shocks_(
          plan.may_bear(plan.risks.currency) || plan.settings.rules.get<SymmetricAdjustment>() ||
          std::any_of(plan.settings.assets.equity_kinds.begin(), plan.settings.assets.equity_kinds.end(),
                      [](const auto& kind) { return kind.has_value(); })),
      is_read_in_detail_(by_points || plan.has_segments || plan.settings.output.measures_further) {}

/// In later years the search for the dividend has valued both sides.
void Shortcut::value(Company& company, const RealWorld& world) {
  if (company.year > 0) return position.settle(plan_.settings.solvency, balance_sheet_of(company));
  if (!opening_ || is_read_in_detail_) value_opening(company, world);
  position = *opening_;
}

void Shortcut::value_opening(const Company& company, const RealWorld& world) {
  if (plan_.has_only_savings) {
    value_both_sides(company, world);
    assess(company, assets.as_held(company.portfolio), &ClassAccounts::market);
  } else {
    position.best_estimate = company.provisions;
  }
  position.settle(plan_.settings.solvency, balance_sheet_of(company));
  opening_ = position;
}

void Shortcut::value_with_assets_times(double scale, const Company& company) {
  const Exposure unit = assets.as_held(company.portfolio);
  Exposure scaled{{}, {scale * unit.pools[0], scale * unit.pools[1], scale * unit.pools[2]}};
  scaled.bonds.add(scale, unit.bonds);
  assess(company, scaled, &ClassAccounts::market, scale);
  BalanceSheet<Lane> sheet = balance_sheet_of(company);
  sheet.assets_market = scaled.value() + company.portfolio.swaps_market;
  sheet.book_equity += (scale - 1) * company.assets_book;
  position.settle(plan_.settings.solvency, sheet);
}

solvency::Volumes<Lane> Shortcut::volumes_of(const Company& company) const {
  if (!plan_.settings.solvency.operational) return {};
  return {company.book.totals.premiums, company.last.premiums, position.best_estimate};
}

void Shortcut::value_both_sides(const Company& company, const RealWorld& world) {
  const Settings& settings = plan_.settings;
  const Risks& risks = plan_.risks;
  assets.measure(company, world);
  totals_ = liabilities.value(company, *world.now.curve, assets.valuation_curves());
  if (!plan_.swaps.empty()) {
    // A gain on swaps counts as a fall in liabilities would.
    totals_.if_rates_up -=
        plan_.swaps.value(company.year, assets.valuation_curves().up) - company.portfolio.swaps_market;
    totals_.if_rates_down -=
        plan_.swaps.value(company.year, assets.valuation_curves().down) - company.portfolio.swaps_market;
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
  if (const std::optional<Reinsurance>& treaties = settings.rules.get<Reinsurance>()) {
    // A charge falls by the part of its shock that lies in the layer.
    const solvency::Shocks& shocks = settings.solvency.rules.shocks;
    position.losses[risks.lapse_up] *= 1 - treaties->lapse_up.layer(shocks.lapse_up) / shocks.lapse_up;
    position.losses[risks.lapse_down] *=
        1 - treaties->lapse_down.layer(shocks.lapse_down) / shocks.lapse_down;
    position.losses[risks.mass_lapse] *=
        1 - treaties->mass_lapse.layer(shocks.mass_lapse) / shocks.mass_lapse;
  }
  position.capital.assess(settings.solvency.rules, position.losses, volumes_of(company), risks.life);
  position.risk_margin = study_.risk_margin ? *study_.risk_margin * max(position.best_estimate, 0.0)
                                            : position.capital.without_market_risk(settings.solvency.rules,
                                                                                   volumes_of(company)) *
                                                  ratio(totals_.weighted_benefits, totals_.benefits, 0.0);
  position.other_reserves = company.reserves.at_market() - company.surplus_funds;
  if (settings.solvency.minimum_capital_floor)
    position.parts = {totals_.guaranteed,
                      position.best_estimate + position.other_reserves - totals_.guaranteed};
}

BalanceSheet<Lane> Shortcut::balance_sheet_of(const Company& company) const {
  BalanceSheet<Lane> sheet = company.balance_sheet();
  sheet.capital_at_risk = totals_.capital_at_risk;
  return sheet;
}

[[gnu::noinline]] void Shortcut::find_losses_by_class(const Company& company, Lane ClassAccounts::*value,
                                                      double scale) {
  const Settings& settings = plan_.settings;
  solvency::Losses<Lane>& losses = position.losses;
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

[[gnu::flatten]] void Shortcut::assess(const Company& company, const Exposure& exposure,
                                       Lane ClassAccounts::*value, double scale) {
  const SolvencySettings& settings = plan_.settings.solvency;
  const Risks& risks = plan_.risks;
  solvency::Losses<Lane>& losses = position.losses;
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
  if (has_own_market_shocks_) find_losses_by_class(company, value, scale);
  position.capital.assess(settings.rules, losses, volumes_of(company), risks.market);
}

/// It leaves own funds of the target ratio times the SCR after rebalancing, and under that rule a book equity
/// of 0.
Lane Shortcut::dividend(Company& company, const RealWorld& world, const Lane& most) {
  const DividendSettings& rule = plan_.settings.dividends;
  value_both_sides(company, world);
  const Lane wealth = company.portfolio.total(&ClassAccounts::market) + company.cash();
  BalanceSheet<Lane> sheet = balance_sheet_of(company);
  return largest_dividend(most, 1e-12 * plan_.opening.assets_market, [&](const Lane& dividend) {
    company.portfolio.plan_trades(max(wealth - dividend, 0.0));
    assess(company, assets.after_trades(company.portfolio), &ClassAccounts::target);
    sheet.assets_market = wealth - dividend + company.portfolio.swaps_market;
    if (plan_.settings.solvency.tax) sheet.book_equity = company.book_equity_after(dividend);
    position.settle(plan_.settings.solvency, sheet);
    const Lane room = position.eligible - rule.target_ratio * position.capital.scr;
    return rule.limit_to_book_equity ? min(room, company.book_equity_after(dividend)) : room;
  });
}

}  // namespace backbook::company::studies::inline BACKBOOK_ISA
