// What `run` and `check` print.
#pragma once

#include "engine/model.hpp"
#include "studies/contagion/plan.hpp"

namespace backbook::contagion {

std::vector<Display> headline_of(const Settings& settings, const Results& results);

std::vector<Display> totals_of(const Plan& plan);

/// Where the sample or the model is not to be trusted.
std::vector<std::string> notes_on(const Settings& settings, const Results& results);

}  // namespace backbook::contagion
