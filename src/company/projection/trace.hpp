// One path's accounts in full. It only looks on while the year step runs. docs/guide/audit.md explains the
// files. For kernels only.
#pragma once

#include "company/projection/real_world.hpp"
#include "engine/sheet.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// The sheets of the real-world path of this number.
std::vector<Sheet> trace_projection(RealWorld& world, std::uint64_t path);

/// Takes the company through so many risk-neutral years, and returns the sheets of the path at `place` in the
/// lane.
std::vector<Sheet> trace_valuation(Company& company, World& world, int years, std::size_t place);

}  // namespace backbook::company::inline BACKBOOK_ISA
