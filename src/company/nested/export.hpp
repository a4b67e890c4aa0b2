// A node as a scenario of its own, for `backbook value`.
#pragma once

#include "company/nested/snapshot.hpp"
#include "engine/model.hpp"

namespace backbook::company {

/// `configuration` is the run's. Throws an InputError for a node with no policies.
ExportedNode as_scenario(const Plan& plan, const NodeSnapshot& node, Node configuration);

}  // namespace backbook::company
