// What a result folder's configuration says of its company, in the words of a board paper.
#pragma once

#include "report/solution.hpp"

namespace backbook::report {

Units units_of(const Folder& folder);

/// "at 31 December 2028", or else "in year 2".
std::string at_year_end(const Folder& folder, double year);

double target_ratio_of(const Folder& folder);

/// The shifts, lapse events and changed assumptions of its scenario, a clause each: "equities fall by 25% at
/// once".
std::vector<std::string> stresses_of(const Folder& folder, const std::string& but_for_key = "");

/// How a comparison's variant differs from its base. Empty if it does not.
std::string tell_changes(const Folder& comparison);

std::string tell_reverse_stress(const Folder& folder, const Solution& solution);

Topic ratio_topic();

/// What comparisons list year by year.
std::vector<Topic> followed_figures();

/// "a", "a and b", "a, b and c".
std::string listed(const std::vector<std::string>& items);

}  // namespace backbook::report
