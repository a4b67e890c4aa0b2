// The metrics that several of the company's reports chart or list alike.
#pragma once

#include "report/subject.hpp"

namespace backbook::report {

Topic ratio_topic();
Topic breach_topic();
Topic own_funds_topic();
Topic lapse_topic();

/// What comparisons list year by year.
std::vector<Topic> followed_figures();

}  // namespace backbook::report
