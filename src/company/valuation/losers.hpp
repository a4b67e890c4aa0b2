// Which classes of policies lose from a life shock, and the shock that hits just those. For kernels only.
#pragma once

#include "company/valuation/life_trial.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

struct ShocksOnLosers {
  std::vector<Shock> shocks;  ///< Without those from which no class loses on any path.
  Lane capital_at_risk = 0.0;
};

/// A thread's room to work in.
template <class Number>
struct LosersRoom {
  PointValues<Number> unstressed;
  LifeTrial<Number> trial;
};

/// `Number` is a double if the lane holds copies of one company, and else a lane.
template <class Number>
ShocksOnLosers find_losers(const CertainScenario& certain, const PolicyClasses& classes,
                           std::span<const LifeShock> shocks, LosersRoom<Number>& room);

}  // namespace backbook::company::inline BACKBOOK_ISA
