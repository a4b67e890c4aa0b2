// Reading the user's life table.
#pragma once

#include "mortality/mortality.hpp"

namespace backbook {

inline constexpr Range improvement_range = Range::rate(-0.1, 0.2);

/// The table has `age` and either `qx` or `lx`. It serves both sexes unless it has a `sex` column, or its
/// columns end in `_male` and `_female`. A generational one has a column `birth_year` too, or a column of
/// rates for each year of birth. A select one has the years in force in either way. Throws an InputError.
LifeTable read_life_table(const TableSource& source, const std::optional<std::string>& improvement_column);

}  // namespace backbook
