// Reading the user's life table.
#pragma once

#include "mortality/mortality.hpp"

namespace backbook {

/// Reads `source`, which is one of the tables that `settings` names, in any layout of
/// docs/guide/mortality.md. Throws an InputError.
LifeTable read_life_table(const TableSource& source, const MortalitySettings& settings);

}  // namespace backbook
