// The target weights of a company that lists its holdings.
#pragma once

#include "company/plan.hpp"

namespace backbook::company {

/// What the allocation leaves open is shared out as in the opening mix. A large first trade gets a note.
void settle_target_weights(Plan& plan, OpeningPricer& pricer, Configuration& configuration);

}  // namespace backbook::company
