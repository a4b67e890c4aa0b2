// Expenses rise, and so does their inflation (Art. 140).
#pragma once

#include "company/shocks/shock.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

inline void add_expense_shock(ShockList& list) {
  const Plan& plan = *list.company.plan;
  if (plan.has_expenses)
    list.add_for_losers(
        list.risks().expense,
        {list.company.costs.on_schedules(plan.settings, LifeStress::expenses(list.settings().rules.shocks))});
}

}  // namespace backbook::company::inline BACKBOOK_ISA
