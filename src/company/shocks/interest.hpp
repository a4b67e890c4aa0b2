// Interest rates rise or fall (Art. 165-167). The valuation fits its paths to the shocked curve.
#pragma once

#include "company/shocks/shock.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

inline void add_interest_shocks(ShockList& list) {
  const auto move = [](Company& company, const YearEnd& shocked) { company.move_to(shocked); };
  list.add({list.risks().interest_up, move, Curve::up, 1.0, true});
  list.add({list.risks().interest_down, move, Curve::down, 1.0, true});
}

}  // namespace backbook::company::inline BACKBOOK_ISA
