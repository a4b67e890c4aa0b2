// Equities and property fall (Art. 168-174). Book values follow at the next year-end, by the impairment rule.
#pragma once

#include "company/shocks/shock.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

inline void add_pool_shocks(ShockList& list) {
  for (const PoolKind kind : {PoolKind::equity_type_1, PoolKind::equity_type_2, PoolKind::property}) {
    const Lane held = list.company.portfolio.exposure().pools[static_cast<std::size_t>(kind)];
    if (!any(held > 0.0)) continue;
    const auto fall = [kind, share = list.settings().shock_of(kind)](Company& company, const YearEnd&) {
      for (Pool& pool : company.portfolio.pools) pool.market *= pool.settings->kind == kind ? 1 - share : 1;
      company.sum_assets();
    };
    list.add({.risk = list.risks().pools[static_cast<std::size_t>(kind)],
              .apply = fall,
              .hits = select(held > 0.0, 1.0, 0.0)});
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA
