// Equities, property or foreign currencies fall, in the funds too (Art. 168-174 and 188). Book values follow
// at the next year-end.
#pragma once

#include "company/shocks/shock.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// `falls` has the share that each of the market's indices loses, and `of_bonds` that of each class.
inline void add_price_shock(ShockList& list, solvency::ModuleId risk, const std::vector<Lane>& falls,
                            const std::vector<double>& of_bonds = {}) {
  const Company& valued = list.company;
  const std::vector<Lane> of_funds = fund_factors(*valued.plan, falls);
  Lane lost = 0.0;
  for (const Pool& pool : valued.portfolio.pools) lost += pool.market * falls[pool.settings->index];
  for (const Cohort& cohort : valued.book.cohorts)
    lost += (1.0 - of_funds[cohort.segment]) * cohort.cash_values;
  for (std::size_t i = 0; i < of_bonds.size(); ++i) lost += of_bonds[i] * valued.portfolio.bonds[i].market;
  if (!any(lost > 0.0)) return;
  const auto fall = [falls, of_bonds](Company& company, const YearEnd&) {
    company.let_prices_fall(falls);
    for (std::size_t i = 0; i < of_bonds.size(); ++i)
      company.portfolio.bonds[i].move_currency(1 - of_bonds[i]);
    company.sum_liabilities();
    company.sum_assets();
  };
  list.add(
      {.risk = risk, .apply = fall, .hits = select(lost > 0.0, 1.0, 0.0), .spares_bonds = of_bonds.empty()});
}

inline void add_pool_shocks(ShockList& list) {
  const Settings& settings = list.company.plan->settings;
  for (const PoolKind kind : {PoolKind::equity_type_1, PoolKind::equity_type_2, PoolKind::property}) {
    std::vector<Lane> falls(settings.market.indices.size(), 0.0);
    for (std::size_t i = 0; i < falls.size(); ++i) {
      if (settings.assets.kind_of_index(i) == kind) falls[i] = list.company.fall_of(i);
    }
    add_price_shock(list, list.risks().pools[static_cast<std::size_t>(kind)], falls);
  }
}

/// No holding is short of a currency, so each currency's worse move is down, and all of them fall at once.
inline void add_currency_shock(ShockList& list) {
  const AssetSettings& assets = list.company.plan->settings.assets;
  const auto fall_of = [&](const std::optional<Foreign>& foreign) {
    return currency_charge_on(list.settings(), foreign);
  };
  std::vector<Lane> falls(assets.foreign_indices.size());
  std::vector<double> of_bonds(assets.bonds.size());
  std::transform(assets.foreign_indices.begin(), assets.foreign_indices.end(), falls.begin(), fall_of);
  for (std::size_t i = 0; i < of_bonds.size(); ++i) of_bonds[i] = fall_of(assets.bonds[i].foreign);
  add_price_shock(list, list.risks().currency, falls, of_bonds);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
