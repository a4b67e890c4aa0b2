// The world of a nested run, whose valuer looks each node up. For kernels only.
#pragma once

#include "company/nested/fit.hpp"
#include "company/projection/real_world.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// Past the table's years it values nothing, and so withholds nothing: a node is the company with all paid.
/// `errors` are the solvency ratio's, for the first years. All arguments must outlive the result.
std::unique_ptr<RealWorld> nested_world(const NestedDesign& design, const NodeTable& table,
                                        std::span<const double> errors);
inline std::unique_ptr<RealWorld> nested_world(const NestedFit& fit) {
  return nested_world(fit.design, fit.nodes, fit.inner_errors);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
