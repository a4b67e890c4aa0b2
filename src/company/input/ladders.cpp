// The ladders of maturities that a company keeps.

#include <algorithm>
#include <numeric>

#include "company/input/holdings.hpp"

namespace backbook::company {

void plan_ladders_to_keep(AssetSettings& assets, const Holdings& holdings, OpeningPricer& pricer) {
  for (const OpeningLot& lot : holdings.lots) {
    BondClassSettings& bonds = assets.bonds[lot.bond_class];
    if (bonds.is_cash() || bonds.repayment != Repayment::bullet || bonds.target_duration || lot.face == 0)
      continue;
    bonds.ladder.resize(std::max<std::size_t>(bonds.ladder.size(), lot.maturity + 2));
    bonds.ladder[lot.maturity] += lot.face * pricer.quote(lot).price;
  }
  for (BondClassSettings& bonds : assets.bonds) {
    const double total = std::accumulate(bonds.ladder.begin(), bonds.ladder.end(), 0.0);
    for (double& share : bonds.ladder) share /= total;
  }
}

}  // namespace backbook::company
