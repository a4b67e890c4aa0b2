// What `check` prints for the user to reconcile with their own books.
#pragma once

#include "company/plan.hpp"
#include "engine/sheet.hpp"

namespace backbook::company {

/// The last has the totals of year 0.
std::vector<Display> opening_totals(const Plan& plan);

}  // namespace backbook::company
