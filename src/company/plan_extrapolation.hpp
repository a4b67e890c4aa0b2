// The method that extends the valuation curve at each year-end.
#pragma once

#include "company/plan.hpp"

namespace backbook::company {

/// The method of year 0, as far as it is known before the curve is read.
Extrapolation opening_extrapolation(const Settings& settings);

/// Settles `plan.extrapolations` on year 0's market curve. Throws an InputError.
void plan_extrapolations(Plan& plan, const OpeningMarket& opening, const Configuration& configuration);

/// Where the curve, its extrapolation and the rules do not fit one another.
void doubt_curve(const Plan& plan, const OpeningMarket& opening, Configuration& configuration);

}  // namespace backbook::company
