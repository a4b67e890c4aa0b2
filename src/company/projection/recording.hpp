// Which figure of which year goes to which row of a block.
#pragma once

#include "company/plan.hpp"
#include "company/projection/cohort_metrics.hpp"
#include "company/projection/metrics.hpp"
#include "engine/model.hpp"

namespace backbook::company {

inline constexpr Breakdown by_segment{"segments.csv", "segment"}, by_cohort{"cohorts.csv", "cohort"};

struct Recording {
  struct Entry {
    std::size_t row;
    std::size_t metric;     ///< Its place in `company_metrics` or `cohort_metrics`.
    std::size_t owner = 0;  ///< The cohort or segment.
  };
  struct Year {
    std::vector<Entry> company, cohorts, segments;
    std::vector<Entry> of_study;  ///< Only the study knows what their `metric` means.
  };

  Layout layout;
  std::vector<Year> years;
};

/// A nested run has one ingredient, the loss of year 1, and one figure, its value at risk.
Recording plan_recording(const Plan& plan);

/// Those that have policies at some time.
std::vector<std::size_t> segments_in_use(const Plan& plan);
void add_segment_rows(const Plan& plan, Recording& recording);

/// In the order of `declare_metrics`.
std::vector<DeclaredMetric> company_metrics(const Rules& rules);

/// Their places, in the order in which results list them.
std::vector<std::size_t> listing_order(const std::vector<DeclaredMetric>& metrics);

bool is_shown(const Plan& plan, Shown shown);
bool exists_in(const Plan& plan, Exists exists);

}  // namespace backbook::company
