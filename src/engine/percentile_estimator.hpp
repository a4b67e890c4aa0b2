// A percentile as a figure with a standard error.
#pragma once

#include "engine/model.hpp"

namespace backbook {

/// For a layout of one ingredient and one figure. `level` is from 0 to 1. It keeps every path's value.
std::unique_ptr<Estimator> percentile_estimator(const Sampling& sampling, double level);

}  // namespace backbook
