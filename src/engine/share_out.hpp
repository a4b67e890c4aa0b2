// Work other than a model's paths, on all the threads and ranks of a run.
#pragma once

#include <string>

#include "engine/simulate.hpp"

namespace backbook {

/// Returns task(item, thread) for each item below `items`, in order and on every rank. It reports progress
/// from 0 to 1, and throws Interrupted between items. A run that resumes takes finished items from the
/// journal, so a task must have no effect but its result.
std::vector<std::string> share_out(const Execution& execution, std::size_t items,
                                   const std::function<std::string(std::size_t, unsigned)>& task);

}  // namespace backbook
