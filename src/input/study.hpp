// Whether a scenario of the model `participating` is a study or a company.
#pragma once

#include "input/node.hpp"

namespace backbook {

/// Whether it names policies.file or a segment's file.
bool has_own_policies(const Node& scenario);
/// Whether it names assets.file.
bool has_own_holdings(const Node& scenario);

/// A study states `valuation.method: shortcut`, or generates both its policies and its holdings. Any other
/// scenario is a company. `scenario` has been merged over its parents.
bool is_study(const Node& scenario);

}  // namespace backbook
