// Reads the year of each group or model point off the cohorts, on request. For kernels only.
#pragma once

#include "company/company.hpp"
#include "company/projection/cohort_metrics.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class CohortWatcher {
 public:
  CohortWatcher(const Plan& plan, bool by_points);

  /// Call it at every year-end from 0. `with_interest` is what surrenders were paid with in the year. The
  /// company must stay as it is while it is read.
  void watch(const Company& company, const Lane& with_interest);

  /// Null unless the group was in force at some time in the year, or as it opened.
  [[nodiscard]] const Cohort* closing(std::size_t group) const {
    return present_[group] ? &closing_[group] : nullptr;
  }
  [[nodiscard]] const Cohort* opening(std::size_t group) const {
    return present_[group] && year_ > plan_.groups[group].entry_year ? &opening_[group] : nullptr;
  }

  /// All but the best estimate and what rests on it. The group or the point must be present.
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
  Lane with_interest_ = 1.0;
  std::vector<bool> present_;
  std::vector<Cohort> opening_, closing_;
  std::vector<Schedule<double>> schedules_;  ///< By point.
};

}  // namespace backbook::company::inline BACKBOOK_ISA
