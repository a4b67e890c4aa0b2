// The figures of a valuation under the row and column codes of the supervisor's reporting templates.
#pragma once

#include "company/valuation/value.hpp"

namespace backbook::company {

inline constexpr std::string_view templates_file = "templates.csv";

/// `components` are the means over the paths.
Sheet templates_of(const Plan& plan, const OpeningValuation& valuation, std::span<const double> components);

}  // namespace backbook::company
