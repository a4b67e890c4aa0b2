#include "company/policies/groups.hpp"

#include <algorithm>
#include <map>

#include "company/plan.hpp"

namespace backbook::company {
namespace {

/// What the segment's law, its penalties and the rules read of a policy.
lapse::Reads all_that_is_read(const Plan& plan, const Segment& segment) {
  lapse::Reads reads = segment.lapse.reads();
  reads.ages = std::max(reads.ages, segment.payout.size());
  plan.settings.rules.for_each(
      [&](const auto& rule) { reads.remaining_term = reads.remaining_term || rule.reads_remaining_term; });
  return reads;
}

void complete_group(Group& group, const Plan& plan, int least_age, PointProjector& projector) {
  const ModelPoint& first = plan.points[group.points.front()];
  group.segment = first.segment;
  group.entry_year = plan.entry_year(group.points.front());
  group.guarantee = first.guarantee;
  group.age = first.age;
  std::map<int, ModelPoint> by_term;
  for (const std::size_t id : group.points) {
    const ModelPoint& point = plan.points[id];
    group.age = std::min(group.age, point.age);
    group.remaining = std::max(group.remaining, point.remaining);
    if (point.age == least_age || group.entry_year > 0) group.youngest_policies += point.policies;
    ModelPoint& sum =
        by_term
            .try_emplace(point.remaining,
                         ModelPoint{.segment = point.segment, .remaining = point.remaining, .policies = 1})
            .first->second;
    sum.cash_value += point.policies * point.cash_value;
    sum.premium += point.policies * point.premium;
  }
  for (const auto& entry : by_term) group.by_term.push_back(entry.second);
  group.schedule = {group.entry_year, group.entry_year + group.remaining};
  for (const std::size_t id : group.points) group.schedule.add(1, projector.project(id));
}

}  // namespace

std::vector<Group> make_groups(const Plan& plan) {
  std::vector<lapse::Reads> reads;
  reads.reserve(plan.segments.size());
  for (const Segment& segment : plan.segments) reads.push_back(all_that_is_read(plan, segment));
  std::vector<Group> groups;
  std::map<std::tuple<int, std::size_t, double, std::size_t, int, std::optional<PolicyMemory>>, std::size_t>
      places;
  int least_age = std::numeric_limits<int>::max();
  for (std::size_t id = 0; id < plan.points.size(); ++id) {
    const ModelPoint& p = plan.points[id];
    const lapse::Reads& read = reads[p.segment];
    const auto [place, fresh] = places.try_emplace(
        {plan.entry_year(id), p.segment, p.guarantee, std::min<std::size_t>(p.age, read.ages - 1),
         read.remaining_term ? p.remaining : 0, p.memory},
        groups.size());
    if (fresh) groups.push_back({.id = groups.size()});
    groups[place->second].points.push_back(id);
    if (id < plan.opening_points) least_age = std::min(least_age, p.age);
  }
  PointProjector projector(plan);
  for (Group& group : groups) complete_group(group, plan, least_age, projector);
  return groups;
}

void project_policy(const Plan& plan, const ModelPoint& point, std::vector<PolicyYear>& years) {
  years.resize(point.remaining + 1);
  std::visit([&](const auto& product) { product.project(point, plan.settings.policies.terms, years); },
             plan.segments[point.segment].product);
}

PointProjector::PointProjector(const Plan& plan, int from_year, const LifeStress& stress)
    : plan_(plan),
      from_year_(from_year),
      stress_(stress),
      expense_levels_(plan.settings.years + plan.longest_policy + 1) {
  stress.fill_expense_levels(plan.settings.policies.expense_inflation, from_year, expense_levels_);
}

const Schedule<double>& PointProjector::project(std::size_t point) {
  const ModelPoint& p = plan_.points[point];
  const int entry = plan_.entry_year(point), first = std::max(from_year_ - entry, 0);
  assert(first <= p.remaining);
  project_policy(plan_, p, due_);

  schedule_.first_year = entry + first;
  schedule_.years.resize(p.remaining - first + 1);
  double alive = p.policies * plan_.decrements.survival(p, first);
  for (int t = first; t <= p.remaining; ++t) {
    ScheduleYear<double>& year = schedule_.years[t - first];
    const PolicyYear& due = due_[t];
    const bool passes = t > first;
    const double deaths = passes && plan_.settings.mortality
                              ? alive * stress_.death_rate(plan_.decrements.death_rate(p, t - 1), t - first)
                              : 0;
    year.expenses = passes ? alive * p.expense * expense_levels_[entry + t - from_year_] : 0;
    alive -= deaths;
    year.policies = t < p.remaining ? alive : 0;
    year.premiums = alive * due.premium;
    year.cash_values = year.maturities = year.deaths = {};
    year.cash_values.add(alive, due.cash_value);
    year.maturities.add(alive, due.on_survival);
    year.has_maturities = due.on_survival != Linear<double>{};
    year.deaths.add(deaths, due.on_death);
    year.floors.clear();
    if (deaths > 0 && due.least_on_death > 0)
      year.floors.push_back(
          {deaths, {-due.on_death.a, -due.on_death.b, due.least_on_death - due.on_death.c}});
  }
  return schedule_;
}

}  // namespace backbook::company
