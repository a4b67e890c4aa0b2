// The facts of a company that no default can stand in for.
#pragma once

#include "company/plan.hpp"

namespace backbook::company {

/// Adds a problem for each that is not stated, though it has an effect. Where the policies or the life tables
/// could not be read, it goes by what is known without them.
void require_facts(const Plan& plan, const OpeningBook& book, const OpeningCurve& curve,
                   Configuration& configuration);

}  // namespace backbook::company
