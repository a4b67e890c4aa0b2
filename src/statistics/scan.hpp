// The one pass over a block's values that feeds both moments and percentiles.
#pragma once

#include "numerics/isa.hpp"
#include "statistics/moments.hpp"
#include "statistics/percentiles.hpp"

namespace backbook {

/// Reads `block_size` values, of which NaNs are left out. Adds them to the tally and returns their moments.
template <Isa>
Moments scan_block(const double* values, const Zones& zones, Tally& tally);

}  // namespace backbook
