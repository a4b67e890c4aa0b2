#include "company/valuation/cohort_parts.hpp"

#include <algorithm>

namespace backbook::company::inline BACKBOOK_ISA {

void CohortParts::clear() {
  parts_.clear();
  sums_.clear();
  waiting_.clear();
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
  const bool is_like_the_rest =
      sums_.empty() && parts_.size() == 1 && (waiting_.empty() || waiting_[0].book == member.book);
  if (is_like_the_rest) return waiting_.push_back(member);
  sum_waiting();
  add_to_sum(part - parts_.begin(), member);
}

void CohortParts::add_to_sum(std::size_t part, const Member& member) {
  while (sums_.size() <= part)
    sums_.push_back(std::make_shared<Schedule<double>>(company_.year, company_.year));
  sums_[part]->add(1, member.schedule());
}

void CohortParts::sum_waiting() {
  for (const Member& member : waiting_) add_to_sum(0, member);
  waiting_.clear();
}

void CohortParts::hand_to(BookChange& change, std::size_t place, const RestartedBook& unstressed) {
  const Cohort& cohort = company_.book.cohorts[place];
  if (!waiting_.empty() && !cohort.group->differs_by_path) {
    RestartedBook& book = *waiting_[0].book;
    parts_[0].schedule = &book == &unstressed ? cohort.schedule : change.own(book.of_group(*cohort.group));
    return change.add(place, parts_[0]);
  }
  sum_waiting();
  for (std::size_t p = 0; p < parts_.size(); ++p) {
    sums_[p]->finish(cohort.group->entry_year);
    parts_[p].schedule = change.own<double>(sums_[p]);
    change.add(place, parts_[p]);
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA
