// The maturity of a bond or a swap, as years left, a date or a calendar year.
#pragma once

#include "company/input/settings.hpp"

namespace backbook::company {

/// The years for which a perpetual bond is held.
inline constexpr int perpetual_term = 100;

bool is_perpetual(TableReader& table, Column column);

/// Steps are whole years, so it matures at the nearest year-end, and at the first at the earliest.
int read_maturity(TableReader& table, Column column, const AssetSettings& assets, const Range& years);
/// The same from the key `maturity`.
int read_maturity(Section& keys, const AssetSettings& assets, const Range& years);

}  // namespace backbook::company
