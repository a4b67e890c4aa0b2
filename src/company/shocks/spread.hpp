// Each lot's spread widens until it has lost its charge (Art. 176), and its defaults rise to match.
#pragma once

#include "company/shocks/shock.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

inline void add_spread_shock(ShockList& list) {
  const int year = list.company.year;
  std::vector<BondClass> widened = list.company.portfolio.bonds;
  std::vector<Lane> weights(list.company.plan->longest_bond + 1, 0.0);
  fill_duration_weights(*list.now.curve, weights);
  Lane charges = 0.0;
  for (BondClass& of_class : widened) {
    if (!of_class.settings->bears_spread_risk()) continue;
    for (Lot& lot : of_class.lots()) {
      const Lane price = of_class.price(lot, year, list.now),
                 duration = of_class.timed_price(lot, year, list.now, weights) / price,
                 charge = price * solvency::spread_charge(of_class.settings->bands, duration);
      of_class.match_price(lot, price - charge, year, list.now);
      charges += lot.face * charge;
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
