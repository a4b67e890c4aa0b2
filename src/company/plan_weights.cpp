#include "company/plan_weights.hpp"

#include <fmt/format.h>

#include <numeric>

#include "company/idle_keys.hpp"
#include "company/input/allocation.hpp"

namespace backbook::company {

void settle_target_weights(Plan& plan, OpeningPricer& pricer, Configuration& configuration) {
  AssetSettings& assets = plan.settings.assets;
  std::vector<double> values(assets.bonds.size());
  for (const OpeningLot& lot : plan.holdings.lots)
    values[lot.bond_class] += lot.face * pricer.quote(lot).price;
  for (const OpeningPool& pool : plan.holdings.pools) values.push_back(pool.market);
  const double total = std::accumulate(values.begin(), values.end(), 0.0);
  const bool has_allocation = !assets.allocation.empty();
  if (total <= 0 && !(has_allocation && plan.settings.opening_state))
    throw configuration.error("assets.file", "the holdings are worth nothing; check the amounts");
  if (has_allocation) {
    apply_allocation(assets, values, configuration);
  } else {
    note_idle_shares(assets, plan.holdings, configuration);
  }
  double turnover = 0;
  for (std::size_t i = 0; i < values.size() && total > 0; ++i) {
    if (!has_allocation) assets.weight_of(i) = values[i] / total;
    turnover += std::max(values[i] / total - assets.weight_of(i), 0.0);
  }
  if (turnover < 0.05) return;
  configuration.notes.push_back(
      fmt::format("{:.0f}% of the holdings are sold in year 1 to meet assets.allocation; set it to null to "
                  "keep their mix",
                  100 * turnover));
}

}  // namespace backbook::company
