// The findings of `diff`, for people and for a CI server.
#pragma once

#include <string>
#include <vector>

#include "analysis/diff/diff.hpp"
#include "engine/sheet.hpp"

namespace backbook::analysis {

std::vector<Display> verdict(const DiffFindings& findings, std::size_t most_listed);

/// A test suite for each file, with a test for its rows and columns and one for each metric.
std::string junit_xml(const DiffFindings& findings);

}  // namespace backbook::analysis
