#include "company/valuation/cohort_parts.hpp"

#include <algorithm>

namespace backbook::company::inline BACKBOOK_ISA {

void CohortParts::add(const PolicyClass& policies, std::size_t life_case, const Mask& present,
                      const Mask& shocked, BookChange::Share share) {
  if (!any(present)) return;
  auto part = std::find_if(parts_.begin(), parts_.end(), [&](const BookChange::Part& other) {
    return bitmask(other.present) == bitmask(present) && bitmask(other.shocked) == bitmask(shocked) &&
           other.share == share;
  });
  if (part == parts_.end()) {
    part = parts_.insert(part, {{}, 0, present, shocked, share});
    members_.emplace_back();
  }
  part->remaining = std::max(part->remaining, policies.last_year - year_);
  members_[part - parts_.begin()].emplace_back(policies.schedules[life_case]);
  is_unstressed_ = is_unstressed_ && life_case == 0;
}

void CohortParts::hand_to(BookChange& change, std::size_t place, const Cohort& cohort,
                          const PolicyClasses& classes) {
  const bool stays_whole = parts_.size() == 1 && is_unstressed_;
  for (std::size_t p = 0; p < parts_.size(); ++p) {
    parts_[p].schedule =
        stays_whole ? cohort.schedule : change.own(classes.sum_of(members_[p], *cohort.group));
    change.add(place, parts_[p]);
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA
