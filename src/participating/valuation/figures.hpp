// From the means of a valuation's paths to its SCR, risk margin and own funds.
#pragma once

#include "participating/valuation/valuation_plan.hpp"

namespace backbook::participating {

struct ValuationFigure {
  Metric metric;
  double value;
};

/// The number of ingredients that stand before the martingales.
std::size_t own_ingredients(const ValuationPlan& valuation);

/// The same figures, in the same order, whatever the means.
std::vector<ValuationFigure> valuation_figures(const ValuationPlan& valuation,
                                               const std::vector<double>& means);

}  // namespace backbook::participating
