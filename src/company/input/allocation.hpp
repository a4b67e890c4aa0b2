// Target weights: the shares of the groups in `assets.allocation`, and the weights within each group.
#pragma once

#include "company/input/settings.hpp"

namespace backbook::company {

/// Checks that each level sums to 100%. Weights that a later file or an option sets hold, and the earlier
/// ones make room for them. With a list of holdings, a share or a weight may be left open.
void check_allocation(Section& keys, AssetSettings& assets);

/// Turns the weights within each group into weights of all assets. What is open is shared out by `values`,
/// which are the classes' opening market values in the order of `weight_of`.
void apply_allocation(AssetSettings& assets, const std::vector<double>& values, Configuration& configuration);

}  // namespace backbook::company
