// Runs the company along real-world paths and records its metrics. For kernels only.
#pragma once

#include "company/projection/real_world.hpp"
#include "company/projection/recording.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

std::unique_ptr<Worker> projection_worker(std::unique_ptr<RealWorld> world, const Recording& recording);

}  // namespace backbook::company::inline BACKBOOK_ISA
