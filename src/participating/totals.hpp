// What `check` prints for the user to reconcile with their own books.
#pragma once

#include "engine/sheet.hpp"
#include "participating/plan.hpp"

namespace backbook::participating {

std::vector<Display> opening_totals(const Plan& plan);

}  // namespace backbook::participating
