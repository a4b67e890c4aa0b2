// What `check` prints for the user to reconcile with their own books.
#pragma once

#include "company/plan.hpp"
#include "engine/sheet.hpp"

namespace backbook::company {

std::vector<Display> opening_totals(const Plan& plan);

}  // namespace backbook::company
