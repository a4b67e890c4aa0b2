// Lapses by cohort and year.
#pragma once

#include "report/subject.hpp"

namespace backbook::report {

/// A heat map for each run whose folder has cohorts.csv.
void add_cohort_maps(Runs runs, Part& part);

}  // namespace backbook::report
