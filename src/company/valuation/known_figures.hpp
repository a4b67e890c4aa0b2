// What a valuation knows of a company without running it. For kernels only.
#pragma once

#include "company/company.hpp"
#include "company/valuation/components.hpp"
#include "solvency/interest_stress.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// Those of the last twelve months, with their share of the overheads (Art. 204(1)).
Lane unit_linked_expenses_of(const Company& company);

/// All but the capital at risk and the volatility adjustment. The company stands on the basic curve of `now`.
KnownFigures<Lane> known_figures(const Company& company, const YearEnd& now,
                                 const solvency::ShockedCurves<Lane>& shocked);

}  // namespace backbook::company::inline BACKBOOK_ISA
