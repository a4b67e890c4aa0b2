// What `run` and `check` print.
#pragma once

#include "engine/results.hpp"
#include "engine/sheet.hpp"
#include "studies/unit_linked/plan.hpp"

namespace backbook::unit_linked {

std::vector<Display> headline_of(const Plan& plan, const Results& results);
std::vector<Display> totals_of(const Plan& plan);

}  // namespace backbook::unit_linked
