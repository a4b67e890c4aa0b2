// Which model points lose from a life shock, and the shock that hits just those. For kernels only.
#pragma once

#include "company/policies/restarted_book.hpp"
#include "company/shocks/shock.hpp"
#include "company/valuation/risk_neutral.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// What is known of the companies on a lane's paths, to save work.
struct NodeLane {
  bool alike = true;              ///< Whether they are copies of one.
  KeptSchedules* kept = nullptr;  ///< What they share with other nodes, if there are any.
};

/// Each segment's participation rate, by the years from the valuation.
using Participation = std::vector<std::vector<Lane>>;

struct ShocksOnLosers {
  std::vector<Shock> shocks;  ///< Without those from which no point loses on any path.
  Lane capital_at_risk = 0.0;
};

/// Values each model point in the certainty-equivalent scenario. Participation is held at its unstressed
/// rates, so that a point's loss is its own, and the assets play no part.
ShocksOnLosers find_losers(const Company& company, const FittedPath& certain,
                           const Participation& participation, const NodeLane& nodes,
                           std::span<const std::pair<solvency::ModuleId, PolicyShock>> shocks);

}  // namespace backbook::company::inline BACKBOOK_ISA
