// The solvency side of the plan: which modules the company may bear, and its counterparties and issuers.
#pragma once

#include "company/plan.hpp"

namespace backbook::company {

/// The plan must have its holdings and segments. Throws an InputError.
void plan_capital(Plan& plan, Configuration& configuration);

}  // namespace backbook::company
