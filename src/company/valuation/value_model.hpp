// The risk-neutral valuation behind `backbook value`, as a Model.
#pragma once

#include "company/plan.hpp"
#include "engine/model.hpp"

namespace backbook::company {

/// `plan` holds the opening books, as `run` would start from them.
std::unique_ptr<Model> make_valuation(Plan plan, Configuration& configuration, RunSettings& run);

std::vector<Metric> valuation_metrics();

}  // namespace backbook::company
