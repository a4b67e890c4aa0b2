// Stresses, what-ifs and reverse stress tests, in the words of a board paper.
#pragma once

#include "report/solution.hpp"

namespace backbook::report {

/// The shifts, lapse events and changed assumptions of its scenario, a clause each: "equities fall by 25% at
/// once".
std::vector<std::string> stresses_of(const Folder& folder, const std::string& but_for_key = "");

/// How a comparison's variant differs from its base. Empty if it does not.
std::string tell_changes(const Folder& comparison);

std::string tell_reverse_stress(const Folder& folder, const Solution& solution);

}  // namespace backbook::report
