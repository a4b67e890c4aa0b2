// The correlation table that goes with a market fit.
#pragma once

#include "calibration/fit.hpp"

namespace backbook::calibration {

/// What is left of a factor's moves once its fit is taken out.
struct Shocks {
  std::string factor;
  double speed = 0;  ///< 0 for an index.
  std::vector<double> residuals;
};

/// Adds the table to the fit and names it in the block. It covers the scenario's other factors too, so that
/// the block runs as pasted. `step` is the time between observations, in years.
void add_correlation(const std::vector<Shocks>& fitted, double step, const Context& context, Fit& fit);

}  // namespace backbook::calibration
