// Storage for the Block that a Worker fills.
#pragma once

#include <array>

#include "numerics/sampling.hpp"

namespace backbook::analysis {

/// Aligned for the widest register.
struct alignas(64) BlockRow {
  std::array<double, block_size> values;
};

}  // namespace backbook::analysis
