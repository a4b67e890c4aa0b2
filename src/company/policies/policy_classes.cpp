#include "company/policies/policy_classes.hpp"

#include "company/plan.hpp"

namespace backbook::company {

bool LifeCase::reschedules(const Segment& segment) const {
  return segment.reads_shock(risk) || (segment.traits.has_policies && stress != LifeStress{} &&
                                       (!stress.paid_up || segment.traits.pays_surrenders));
}

PointUnderCases::PointUnderCases(const Plan& plan, int year, const std::vector<LifeCase>& cases)
    : plan_(plan), cases_(cases), schedules_(cases.size()) {
  for (const LifeCase& each : cases) projectors_.emplace_back(plan, year, each.stress, each.risk);
}

void PointUnderCases::project(std::size_t point, std::optional<double> guarantee) {
  const ModelPoint& own = plan_.points[point];
  last_year = own.last_year();
  pays_premiums = own.premium > 0;
  for (std::size_t i = 0; i < cases_.size(); ++i) {
    const bool differs = i == 0 || (cases_[i].reschedules(plan_.segments[own.segment]) &&
                                    (pays_premiums || !cases_[i].stress.paid_up));
    schedules_[i] = differs ? &projectors_[i].project(point, guarantee) : schedules_[0];
  }
  const double policies = under(0).years[0].policies;
  cover = {projectors_[0].cover().amount.times(policies), projectors_[0].cover().least * policies};
}

PolicyClass::PolicyClass(const PointUnderCases& first, bool shares_annuities)
    : pays_premiums(first.pays_premiums) {
  const int year = first.under(0).first_year;
  for (std::size_t i = 0; i < first.cases(); ++i)
    schedules.push_back(first.is_unchanged_by(i) ? schedules[0]
                                                 : std::make_shared<Schedule<double>>(year, year));
  add(first, shares_annuities);
}

void PolicyClass::add(const PointUnderCases& point, bool shares_annuities) {
  assert(point.pays_premiums == pays_premiums);
  last_year = std::max(last_year, point.last_year);
  cover.amount.add(1.0, point.cover.amount);
  cover.least += point.cover.least;
  for (std::size_t i = 0; i < schedules.size(); ++i) {
    if (!point.is_unchanged_by(i))
      schedules[i]->add(1, point.under(i), shares_annuities ? 1 : Schedule<double>::all_years);
  }
}

void PolicyClass::finish(const Group& group) {
  for (const auto& schedule : schedules) schedule->finish(group.entry_year);
}

void GroupAnnuities::add(const PointUnderCases& point) {
  for (std::size_t i = 0; i < point.cases(); ++i) {
    for (const Schedule<double>& bought : point.under(i).years.back().bought) {
      std::shared_ptr<Schedule<double>>& sum = sums_[{i, bought.first_year}];
      if (!sum) sum = std::make_shared<Schedule<double>>(bought.first_year, bought.first_year);
      sum->add(1, bought);
    }
  }
}

void GroupAnnuities::give_shares_to(PolicyClass& policies) const {
  for (std::size_t i = 0; i < policies.schedules.size(); ++i) {
    if (i > 0 && policies.schedules[i] == policies.schedules[0]) continue;
    for (ScheduleYear<double>& year : policies.schedules[i]->years) {
      for (Schedule<double>& bought : year.bought) {
        const SharedSchedule sum = sums_.at({i, bought.first_year});
        const ScheduleYear<double>&own = bought.years[0], &all = sum->years[0];
        const double of_premiums = ratio(own.reserves.b, all.reserves.b, 0);
        bought.shares = {{sum, ratio(own.policies, all.policies, 0), ratio(own.reserves.a, all.reserves.a, 0),
                          of_premiums,
                          ratio(own.reserves.d - of_premiums * all.reserves.d, all.reserves.a, 0)}};
      }
    }
  }
}

SharedSchedule PolicyClasses::sum_of(const std::vector<SharedSchedule>& members, const Group& group) const {
  if (members.size() == 1) return members[0];
  {
    const std::lock_guard lock(mutex_);
    if (const auto found = sums_.find(members); found != sums_.end()) return found->second;
  }
  const auto sum = std::make_shared<Schedule<double>>(members[0]->first_year, members[0]->first_year);
  for (const SharedSchedule& member : members) sum->add(1, *member);
  sum->finish(group.entry_year);
  if (group.differs_by_path) return sum;
  const std::lock_guard lock(mutex_);
  if (bytes_of_sums_ > most_bytes_of_sums) {
    sums_.clear();
    bytes_of_sums_ = 0;
  }
  bytes_of_sums_ += sum->bytes();
  return sums_.try_emplace(members, sum).first->second;
}

}  // namespace backbook::company
