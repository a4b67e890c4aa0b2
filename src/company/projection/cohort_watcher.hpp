// Reads the year of each group or model point off the cohorts, on request. For kernels only.
#pragma once

#include "company/company.hpp"
#include "company/projection/cohort_metrics.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// Calls visit(its place, its policies) for each of the cohort's model points that has policies and has not
/// matured.
template <class Visit>
void for_each_point_in_force(const Company& company, const Cohort& cohort, const Visit& visit) {
  const Plan& plan = *company.plan;
  if (!plan.segments[cohort.segment].traits.has_policies) return;
  const int elapsed = company.year - cohort.group->entry_year;
  for (const std::size_t id : cohort.group->points) {
    const ModelPoint& point = plan.points[id];
    if (point.remaining > elapsed)
      visit(id, cohort.in_force * (point.policies * plan.decrements.survival(point, elapsed)));
  }
}

class CohortWatcher {
 public:
  CohortWatcher(const Plan& plan, bool by_points);

  /// Call it at every year-end from 0. The company must stay as it is while it is read.
  void watch(const Company& company);

  [[nodiscard]] const YearTerms<Lane>& terms() const { return company_->book.terms; }
  /// Null unless the group was in force at some time in the year, or as it opened.
  [[nodiscard]] const Cohort* closing(std::size_t group) const {
    return present_[group] ? &closing_[group] : nullptr;
  }
  [[nodiscard]] const Cohort* opening(std::size_t group) const {
    return present_[group] && was_present_[group] ? &opening_[group] : nullptr;
  }

  ///  The group or the point must be present.
  [[nodiscard]] CohortAccounts<Lane> of_group(std::size_t group) const {
    return accounts_of(group, closing_[group].schedule);
  }
  [[nodiscard]] CohortAccounts<Lane> of_point(std::size_t point) const;
  void sum_segments(std::vector<CohortAccounts<Lane>>& by_segment) const;

 private:
  [[nodiscard]] CohortAccounts<Lane> accounts_of(std::size_t group, const AnySchedule& schedule) const;

  const Plan& plan_;
  const Company* company_ = nullptr;
  int year_ = 0;
  std::vector<bool> present_, was_present_;
  std::vector<Cohort> opening_, closing_;
  std::vector<Schedule<double>> schedules_;  ///< By point.
};

}  // namespace backbook::company::inline BACKBOOK_ISA
