// The keys of data/solvency/ and of `solvency.overrides`.
#pragma once

#include "solvency/rules.hpp"

namespace backbook::solvency {

/// Every figure is optional, and replaces the one in `rules`.
void read_all_figures(Section& all, Rules& rules);

}  // namespace backbook::solvency
