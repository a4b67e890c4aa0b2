// Disability and revision (Art. 139 and 141), which only a segment of given cash flows can bear.
#pragma once

#include "company/shocks/shock.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

inline void add_given_shocks(ShockList& list) {
  for (const solvency::ModuleId risk : {list.risks().disability, list.risks().revision}) {
    if (list.company.plan->may_bear(risk)) list.add_for_losers(risk, {});
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA
