// More deaths, fewer, or one deadly year (Art. 137, 138 and 143).
#pragma once

#include "company/shocks/shock.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

inline void add_mortality_shocks(ShockList& list) {
  if (!list.company.plan->has_mortality && !list.company.plan->has_product<CashFlows>()) return;
  const solvency::Shocks& sizes = list.settings().rules.shocks;
  list.add_for_losers(list.risks().mortality, {LifeStress::more_deaths(sizes)});
  list.add_for_losers(list.risks().longevity, {LifeStress::fewer_deaths(sizes)});
  list.add_for_losers(list.risks().catastrophe, {LifeStress::catastrophe(sizes)});
}

}  // namespace backbook::company::inline BACKBOOK_ISA
