#include "company/projection/cohort_watcher.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

CohortWatcher::CohortWatcher(const Plan& plan, bool by_points)
    : plan_(plan), opening_(plan.groups.size()), closing_(opening_), group_of_(plan.points.size()) {
  for (const Group& group : plan.groups) {
    for (const std::size_t point : group.points) group_of_[point] = group.id;
  }
  PointProjector projector(plan);
  for (std::size_t point = 0; by_points && point < plan.points.size(); ++point)
    schedules_.push_back(projector.project(point));
}

void CohortWatcher::watch(const Company& company, const Lane& with_interest) {
  year_ = company.year;
  with_interest_ = with_interest;
  opening_.swap(closing_);
  present_.assign(plan_.groups.size(), false);
  for (const std::vector<Cohort>* cohorts : {&company.book.cohorts, &company.book.matured}) {
    for (const Cohort& cohort : *cohorts) {
      closing_[cohort.group->id] = cohort;
      present_[cohort.group->id] = true;
    }
  }
}

CohortAccounts<Lane> CohortWatcher::accounts_of(const Book& book, std::size_t group,
                                                const Schedule<double>& schedule) const {
  assert(present_[group]);
  const Cohort& after = closing_[group];
  const ScheduleYear<double>& year = schedule[year_];
  CohortAccounts<Lane> own{.policies = after.in_force * year.policies,
                           .cash_values = after.in_force * year.cash_values.at(after.growth),
                           .crediting_rate = after.credited,
                           .premiums = after.in_force * year.premiums};
  const Cohort* before = opening(group);
  if (before == nullptr) return own;
  const Lane opening_values = before->in_force * schedule[year_ - 1].cash_values.at(before->growth);
  own.opening_policies = before->in_force * schedule[year_ - 1].policies;
  own.lapse_rate = book.lapse_rate(after, year_);
  own.lapsed = own.lapse_rate * own.opening_policies;
  own.payout = book.payout(*before);
  own.surrenders = with_interest_ * own.payout * own.lapse_rate * opening_values;
  own.stayed_cash_values = (1.0 - own.lapse_rate) * opening_values;
  Growth<Lane> credited = before->growth;
  credited.earn(after.credited);
  own.death_benefits = after.in_force * year.death_benefits(credited);
  own.expenses = after.in_force * year.expenses;
  own.maturities = after.in_force * year.maturities.at(credited);
  return own;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
