// Runs the company along real-world paths and records its metrics. For kernels only.
#pragma once

#include "company/projection/recording.hpp"
#include "company/valuation/shortcut.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

std::unique_ptr<Worker> projection_worker(const Plan& plan, std::unique_ptr<ShortcutWorld> world,
                                          const Recording& recording);

}  // namespace backbook::company::inline BACKBOOK_ISA
