// The findings of `diff`, for people to read.
#pragma once

#include <cstddef>
#include <vector>

#include "analysis/diff/diff.hpp"
#include "engine/sheet.hpp"

namespace backbook::analysis {

std::vector<Display> verdict(const DiffFindings& findings, std::size_t most_listed);

}  // namespace backbook::analysis
