// The risk-neutral valuation behind `backbook value`, as a Model.
#pragma once

#include "engine/model.hpp"
#include "participating/plan.hpp"

namespace backbook::participating {

/// `plan` holds the opening books, as `run` would start from them.
std::unique_ptr<Model> make_valuation(Plan plan, Configuration& configuration, RunSettings& run);

std::vector<Metric> valuation_metrics();

}  // namespace backbook::participating
