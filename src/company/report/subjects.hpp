// The company model's two kinds of run.
#pragma once

#include "report/subject.hpp"

namespace backbook::report {

const Subject& projection_subject();
const Subject& valuation_subject();

/// What a reader must know of figures that the studies' shortcut gave.
extern const std::string_view shortcut_caveat;

void add_valuation_checks(Runs runs, Part& part);

}  // namespace backbook::report
