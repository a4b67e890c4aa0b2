// Each lot's spread widens until it has lost its charge (Art. 176), and its defaults rise to match.
#pragma once

#include "company/shocks/shock.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

inline void add_spread_shock(ShockList& list) {
  const int year = list.company.year;
  std::vector<BondClass> widened = list.company.portfolio.bonds;
  Lane charges = 0.0;
  for (BondClass& of_class : widened) {
    if (!of_class.settings->bears_spread_risk()) continue;
    for (Lot& lot : of_class.lots()) {
      const BondExposure unit = of_class.quote(lot, year, list.now).unit;
      of_class.match_price(lot, unit.value - unit.spread_charge, year, list.now);
      charges += lot.face * unit.spread_charge;
    }
    of_class.reprice(year, list.now);
  }
  if (!any(charges > 0.0)) return;
  auto widen = [widened = std::move(widened)](Company& company, const YearEnd&) {
    company.portfolio.bonds = widened;
    company.sum_assets();
  };
  list.add({.risk = list.risks().spread,
            .apply = std::move(widen),
            .hits = select(charges > 0.0, 1.0, 0.0),
            .reprices_bonds = true,
            .spares_exempt_bonds = true});
}

}  // namespace backbook::company::inline BACKBOOK_ISA
