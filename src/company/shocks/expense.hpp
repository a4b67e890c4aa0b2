// Expenses rise, and so does their inflation (Art. 140).
#pragma once

#include "company/shocks/shock.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

inline void add_expense_shock(ShockList& list) {
  if (list.company.plan->has_expenses)
    list.add_for_losers(list.risks().expense, {LifeStress::expenses(list.settings().rules.shocks)});
}

}  // namespace backbook::company::inline BACKBOOK_ISA
