// Reading the user's life table.
#pragma once

#include "mortality/mortality.hpp"

namespace backbook {

/// The rates of men, then of women. The table has `age` and either `qx` or `lx`. It serves both sexes unless
/// it has a `sex` column, or its columns end in `_male` and `_female`. Throws an InputError.
std::array<DeathRates, 2> read_life_table(const TableSource& source);

}  // namespace backbook
