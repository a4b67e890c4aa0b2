// One path in full, from the code that values all paths.
#pragma once

#include "engine/sheet.hpp"
#include "studies/unit_linked/plan.hpp"

namespace backbook::unit_linked {

/// The unstressed net run month by month, each model point's value, and the value under each stress.
std::vector<Sheet> trace_path(const Plan& plan, const Sampling& sampling, std::uint64_t path);

}  // namespace backbook::unit_linked
