#include "company/valuation/cohort_parts.hpp"

#include <algorithm>

namespace backbook::company::inline BACKBOOK_ISA {

void CohortParts::clear() {
  parts_.clear();
  members_.clear();
}

void CohortParts::add(const Member& member, const Mask& present, const Mask& shocked,
                      BookChange::Share share) {
  if (!any(present)) return;
  auto part = std::find_if(parts_.begin(), parts_.end(), [&](const BookChange::Part& other) {
    return bitmask(other.present) == bitmask(present) && bitmask(other.shocked) == bitmask(shocked) &&
           other.share == share;
  });
  if (part == parts_.end()) part = parts_.insert(part, {{}, 0, present, shocked, share});
  part->remaining =
      std::max(part->remaining, company_.plan->points[member.point].last_year() - company_.year);
  members_.emplace_back(part - parts_.begin(), member);
}

void CohortParts::hand_to(BookChange& change, std::size_t place, const RestartedBook& unstressed) {
  const Cohort& cohort = company_.book.cohorts[place];
  RestartedBook& first = *members_[0].second.book;
  const auto is_of_first_book = [&first](const auto& entry) { return entry.second.book == &first; };
  // The whole of a group has been summed already.
  if (parts_.size() == 1 && !cohort.group->differs_by_path &&
      std::all_of(members_.begin(), members_.end(), is_of_first_book)) {
    parts_[0].schedule = &first == &unstressed ? cohort.schedule : change.own(first.of_group(*cohort.group));
    return change.add(place, parts_[0]);
  }
  for (std::size_t p = 0; p < parts_.size(); ++p) {
    const auto sum = std::make_shared<Schedule<double>>(company_.year, company_.year + parts_[p].remaining);
    for (const auto& [part, member] : members_) {
      if (part == p) sum->add(1, member.book->of_point(member.point, member.guarantee));
    }
    sum->finish(cohort.group->entry_year);
    parts_[p].schedule = change.own<double>(sum);
    change.add(place, parts_[p]);
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA
