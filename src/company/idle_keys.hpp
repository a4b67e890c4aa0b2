// The keys that are valid but have no effect on this insurer, or under this command.
#pragma once

#include "company/plan.hpp"

namespace backbook::company {

void note_idle_keys(const Plan& plan, Configuration& configuration);

/// For holdings that keep their opening mix. Call it before the pools' weights are replaced.
void note_idle_shares(const AssetSettings& assets, const Holdings& holdings, Configuration& configuration);

}  // namespace backbook::company
