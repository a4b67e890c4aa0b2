#include "company/policies/restarted_book.hpp"

#include "company/plan.hpp"

namespace backbook::company {

RestartedBook::RestartedBook(const Plan& plan, int year) : within_boundaries(plan.groups.size()) {
  PointProjector projector(plan, year, {}, {});
  for (const Group& group : plan.groups) {
    if (!group.has_boundary || group.differs_by_path || group.entry_year > year) continue;
    const auto sum = std::make_shared<Schedule<double>>(year, year);
    for (const std::size_t id : group.points) {
      if (plan.points[id].last_year() > year) sum->add(1, projector.project(id));
    }
    sum->finish(group.entry_year);
    within_boundaries[group.id] = sum;
  }
}

}  // namespace backbook::company
