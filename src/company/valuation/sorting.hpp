// Sorts each group's policies into classes, by the life shocks that they lose from in some companies of one
// year-end. For kernels only.
#pragma once

#include "company/valuation/revaluation.hpp"
#include "company/valuation/sorting_terms.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// The `probes` are those companies. They are `alike` if each lane holds copies of one.
std::shared_ptr<const PolicyClasses> sort_into_classes(std::span<const Revaluation> probes, bool alike,
                                                       const SortingTerms& terms, unsigned threads,
                                                       Revaluation::Workspace& workspace);

}  // namespace backbook::company::inline BACKBOOK_ISA
