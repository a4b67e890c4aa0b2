// What every projection prints.
#pragma once

#include "company/projection/recording.hpp"

namespace backbook::company {

Display year_by_year(const Results& results, int years);

std::vector<std::string> notes_on_projection(const Results& results, int years);

}  // namespace backbook::company
