// What every projection prints.
#pragma once

#include "company/projection/recording.hpp"

namespace backbook::company {

Display year_by_year(const Results& results, int years);

/// `as_shipped` is Configuration::is_as_shipped.
std::vector<std::string> notes_on_projection(const Results& results, const Recording& recording, int years,
                                             bool as_shipped);

}  // namespace backbook::company
