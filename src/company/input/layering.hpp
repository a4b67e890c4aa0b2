// What follows from the order of a company's files and options.
#pragma once

#include "input/layers.hpp"

namespace backbook::company {

/// Holdings keep the market that came with them, as `assets.priced_on`, when a later layer changes it. What
/// was stored for earlier holdings, or for earlier reported figures, is dropped.
void settle_layers(Layers& layers);

}  // namespace backbook::company
