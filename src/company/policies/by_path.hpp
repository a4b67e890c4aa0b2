// New business whose guarantee each path sets, where the amounts due depend on that guarantee. A lane holds
// few different ones, so each is projected on its own. For kernels only.
#pragma once

#include <algorithm>

#include "company/policies/book.hpp"
#include "company/policies/point_projector.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// Calls visit(guarantee, 1 on the paths that have it and else 0); once and with none if that does not
/// matter.
template <class Visit>
void for_each_guarantee(const Cohort& cohort, const Visit& visit) {
  if (!cohort.group->differs_by_path) return visit(std::optional<double>(), Lane(1.0));
  std::array<double, Lane::width> all{};
  cohort.guarantee.store(all.data());
  for (auto* one = all.begin(); one != all.end(); ++one) {
    if (std::find(all.begin(), one, *one) == one)
      visit(std::optional(*one), select(equal(cohort.guarantee, *one), 1.0, 0.0));
  }
}

/// Of some of the cohort's points, from the year-end at which the projector starts them.
inline Schedule<Lane> schedule_by_path(PointProjector projector, const Plan& plan, const Cohort& cohort,
                                       std::span<const std::size_t> points, int first_year) {
  Schedule<Lane> schedule(first_year, first_year);
  for_each_guarantee(cohort, [&](std::optional<double> guarantee, const Lane& share) {
    for (const std::size_t id : points) {
      if (plan.points[id].last_year() > first_year) schedule.add(share, projector.project(id, guarantee));
    }
  });
  return schedule;
}

/// From their entry, on the terms that were agreed.
inline Schedule<Lane> schedule_by_path(const Plan& plan, const Cohort& cohort,
                                       std::span<const std::size_t> points) {
  return schedule_by_path(PointProjector(plan), plan, cohort, points, cohort.group->entry_year);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
