// The model's metrics, and the rows of summary.csv that they fill.
#pragma once

#include "engine/model.hpp"
#include "studies/contagion/plan.hpp"

namespace backbook::contagion {

std::vector<Metric> metrics();

Layout layout_of(const Settings& settings);

std::unique_ptr<Estimator> make_estimator(const Plan& plan);

}  // namespace backbook::contagion
