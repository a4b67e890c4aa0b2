// Splits a cohort whose classes a shock hits on different paths. Classes that fare alike on every path make
// one part, whose schedule all paths share. For kernels only.
#pragma once

#include "company/policies/policy_classes.hpp"
#include "company/valuation/book_change.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class CohortParts {
 public:
  explicit CohortParts(int year) : year_(year) {}

  /// The masks are those of BookChange::Part.
  void add(const PolicyClass& policies, std::size_t life_case, const Mask& present, const Mask& shocked,
           BookChange::Share share = BookChange::Share::all);
  /// Once all classes of the company's cohort at this place are added, the change takes the parts over.
  void hand_to(BookChange& change, std::size_t place, const Cohort& cohort, const PolicyClasses& classes);

 private:
  int year_;
  bool is_unstressed_ = true;
  std::vector<BookChange::Part> parts_;
  std::vector<std::vector<SharedSchedule>> members_;  ///< By part.
};

}  // namespace backbook::company::inline BACKBOOK_ISA
