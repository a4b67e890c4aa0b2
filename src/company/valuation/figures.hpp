// The figures of `backbook value` that follow from the means of its paths.
#pragma once

#include "company/valuation/value.hpp"

namespace backbook::company {

struct ValuationFigure {
  Metric metric;
  double value;
  bool is_shown = true;
};

/// The same figures, in the same order, whatever the arguments.
std::vector<ValuationFigure> valuation_figures(const Plan& plan, const KnownFigures<double>& known,
                                               double certainty_equivalent,
                                               std::span<const double> components);

}  // namespace backbook::company
