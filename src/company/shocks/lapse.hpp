// More lapses, fewer, or many at once (Art. 142).
#pragma once

#include "company/shocks/shock.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

inline void add_lapse_shocks(ShockList& list) {
  list.add_for_losers(list.risks().lapse_up,
                      {.lapse = solvency::lapse_shocked_up<Lane>, .reaches_options = true});
  list.add_for_losers(list.risks().lapse_down,
                      {.lapse = solvency::lapse_shocked_down<Lane>, .reaches_options = true});
  list.add_for_losers(list.risks().mass_lapse,
                      list.settings().permanent_mass_lapse
                          ? PolicyShock{.lapse = solvency::lapse_with_lasting_mass<Lane>}
                          : PolicyShock{.leaves_at_once = true});
}

}  // namespace backbook::company::inline BACKBOOK_ISA
