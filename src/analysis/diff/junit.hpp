// The findings of `diff`, for a CI server.
#pragma once

#include <string>

#include "analysis/diff/diff.hpp"

namespace backbook::analysis {

/// A test suite for each file, with a test for its rows and columns and one for each metric.
std::string junit_xml(const DiffFindings& findings);

}  // namespace backbook::analysis
