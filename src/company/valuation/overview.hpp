// What `backbook value` prints.
#pragma once

#include "company/plan.hpp"
#include "engine/results.hpp"
#include "engine/sheet.hpp"

namespace backbook::company {

/// The main figures with their errors, and the shocks that bind.
Display valuation_overview(const Plan& plan, const Results& results, std::span<const double> components);

}  // namespace backbook::company
