// What the report shows of a nested run's check.
#pragma once

#include "report/subject.hpp"

namespace backbook::report {

/// Fitted against directly valued nodes, and the table of errors. It adds nothing for a run with no check.
void add_nested_check(Runs runs, Part& part);

/// A sentence on the error of the solvency ratio; empty for a run with no check.
std::string nested_error_sentence(const Folder& folder);

}  // namespace backbook::report
