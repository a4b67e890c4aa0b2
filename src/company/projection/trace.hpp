// One path's accounts in full. It only looks on while the year step runs. docs/guide/audit.md explains the
// files. For kernels only.
#pragma once

#include "company/valuation/shortcut.hpp"
#include "engine/sheet.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// Takes the company through so many years, and returns the sheets of the path at `place` in the lane.
/// `shortcut` is the world again if it is the real one, and else null.
std::vector<Sheet> trace_company(Company& company, World& world, int years, std::size_t place,
                                 const ShortcutWorld* shortcut);

}  // namespace backbook::company::inline BACKBOOK_ISA
