// Equities and property fall, in the funds too (Art. 168-174). Book values follow at the next year-end, by
// the impairment rule.
#pragma once

#include "company/shocks/shock.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// By segment, the share of its fund that is of this kind.
inline std::vector<double> fund_shares(const Plan& plan, PoolKind kind) {
  std::vector<double> shares(plan.segments.size());
  for (std::size_t s = 0; s < shares.size(); ++s) {
    const auto* fund = std::get_if<UnitLinked>(&plan.segments[s].product);
    if (fund == nullptr) continue;
    for (const UnitLinked::Holding& holding : fund->holdings)
      shares[s] += plan.settings.assets.kind_of_index(holding.index) == kind ? holding.weight : 0;
  }
  return shares;
}

inline void add_pool_shocks(ShockList& list) {
  for (const PoolKind kind : {PoolKind::equity_type_1, PoolKind::equity_type_2, PoolKind::property}) {
    const double share = list.settings().shock_of(kind);
    std::vector<double> of_funds = fund_shares(*list.company.plan, kind);
    Lane held = list.company.portfolio.exposure().pools[static_cast<std::size_t>(kind)];
    for (const Cohort& cohort : list.company.book.cohorts)
      held += of_funds[cohort.segment] * cohort.cash_values;
    if (!any(held > 0.0)) continue;
    for (double& factor : of_funds) factor = 1 - share * factor;
    const auto fall = [kind, share, of_funds](Company& company, const YearEnd&) {
      for (Pool& pool : company.portfolio.pools) pool.market *= pool.settings->kind == kind ? 1 - share : 1;
      company.book.revalue_units(of_funds);
      company.book.close(company.year);
      company.sum_liabilities();
      company.sum_assets();
    };
    list.add({.risk = list.risks().pools[static_cast<std::size_t>(kind)],
              .apply = fall,
              .hits = select(held > 0.0, 1.0, 0.0)});
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA
