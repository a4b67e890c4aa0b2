// Two measurements that the program itself cannot make. Each returns a sum, so that no work is optimised
// away.
#pragma once

#include "market/market_plan.hpp"
#include "numerics/isa.hpp"

namespace backbook {

/// Generates market paths, with every spot rate, and nothing else.
template <Isa>
double generate_paths(const MarketPlan& plan, std::uint64_t paths);

/// Does this many arithmetic operations, as multiply-adds that wait for nothing.
template <Isa>
double multiply_and_add(double operations);

}  // namespace backbook
