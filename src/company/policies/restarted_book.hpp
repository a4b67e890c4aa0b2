// The book's schedules as a valuation at some year-end has them. No path changes them, so the nodes of a
// nested run share them.
#pragma once

#include "company/policies/policy_classes.hpp"

namespace backbook::company {

struct RestartedBook {
  /// By group, for those in force that have a contract boundary and do not differ by path.
  std::vector<SharedSchedule> within_boundaries;
  /// Null until the policies have been sorted. Only life shocks need them.
  std::shared_ptr<const PolicyClasses> classes;

  RestartedBook(const Plan& plan, int year);
};

}  // namespace backbook::company
