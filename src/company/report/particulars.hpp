// What a result folder's configuration says of its company, in the words of a board paper.
#pragma once

#include "report/subject.hpp"

namespace backbook::report {

Units units_of(const Folder& folder);

/// "at 31 December 2028", or else "in year 2".
std::string at_year_end(const Folder& folder, double year);

double target_ratio_of(const Folder& folder);

/// The mean over the paths, in the first year that the run reports.
double solvency_ratio_of(const Run& run);

}  // namespace backbook::report
