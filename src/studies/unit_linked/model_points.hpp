// Reading the user's table of model points.
#pragma once

#include <functional>

#include "studies/unit_linked/settings.hpp"

namespace backbook::unit_linked {

inline constexpr std::size_t most_model_points = 1'000'000;

/// Hands each row of `policies.file` to `take`, with its position. Sex and premium type come from the keys
/// where the table has no such column. Throws an InputError with all the table's problems, before any row is
/// handed over.
void read_model_points(const PolicySettings& policies, const Mortality& mortality,
                       Configuration& configuration,
                       const std::function<void(const ModelPoint&, const Position&)>& take);

}  // namespace backbook::unit_linked
