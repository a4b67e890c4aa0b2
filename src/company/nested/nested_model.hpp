// A projection whose market balance sheet and SCR are those of `value`, on every path and in every year.
#pragma once

#include "company/plan.hpp"
#include "company/projection/overview.hpp"

namespace backbook::company {

std::unique_ptr<Model> make_nested_projection(Plan plan, Configuration& configuration,
                                              const RunSettings& run);

}  // namespace backbook::company
