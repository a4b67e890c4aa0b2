#include "company/policies/groups.hpp"

#include <algorithm>
#include <map>

#include "company/plan.hpp"

namespace backbook::company {
namespace {

/// What the segment's law, its penalties and the rules read of a policy.
lapse::Reads all_that_is_read(const Plan& plan, const Segment& segment) {
  if (!segment.traits.lapses) return {1, false};
  lapse::Reads reads = segment.lapse.reads();
  reads.ages = std::max(reads.ages, segment.payout.size());
  if (segment.is_savings())
    plan.settings.rules.for_each(
        [&](const auto& rule) { reads.remaining_term = reads.remaining_term || rule.reads_remaining_term; });
  return reads;
}

void complete_group(Group& group, const Plan& plan, int least_age, PointProjector& projector) {
  const ModelPoint& first = plan.points[group.points.front()];
  group.segment = first.segment;
  group.entry_year = first.entry_year;
  group.is_bought = first.purchase.has_value();
  group.takes_new_guarantee = first.takes_new_guarantee;
  group.ends_at_boundary = first.ends_at_boundary;
  group.differs_by_path =
      first.takes_new_guarantee && std::visit([](const auto& product) { return product.reads_guarantee(); },
                                              plan.segments[first.segment].product);
  group.guarantee = first.guarantee;
  group.age = first.age;
  std::map<int, ModelPoint> by_term;
  for (const std::size_t id : group.points) {
    const ModelPoint& point = plan.points[id];
    group.age = std::min(group.age, point.age);
    group.remaining = std::max(group.remaining, point.remaining);
    group.last_year = std::max(group.last_year, plan.points[point.annuity_bought.value_or(id)].last_year());
    if (!plan.segments[point.segment].is_savings()) continue;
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
  group.schedule.finish(group.entry_year);
}

void set_floor(Floors<double>& floors, double claims, double least, const Linear<double>& otherwise) {
  floors.each.clear();
  if (claims > 0 && least > 0)
    floors.each.push_back({claims, {-otherwise.a, -otherwise.b, least - otherwise.c}});
}

}  // namespace

void make_groups(Plan& plan) {
  std::vector<lapse::Reads> reads;
  reads.reserve(plan.segments.size());
  for (const Segment& segment : plan.segments) reads.push_back(all_that_is_read(plan, segment));
  plan.groups.clear();
  plan.sales.assign(plan.settings.years + 1, {});
  std::map<std::tuple<int, std::size_t, double, bool, std::size_t, int, std::optional<PolicyMemory>,
                      std::optional<std::size_t>, std::size_t, bool>,
           std::size_t>
      places;
  int least_age = std::numeric_limits<int>::max();
  for (std::size_t id = 0; id < plan.points.size(); ++id) {
    ModelPoint& p = plan.points[id];
    const lapse::Reads& read = reads[p.segment];
    const auto [place, fresh] = places.try_emplace(
        {p.entry_year, p.segment, p.guarantee, p.takes_new_guarantee,
         std::min<std::size_t>(p.age, read.ages - 1), read.remaining_term ? p.remaining : 0, p.memory,
         p.purchase ? std::optional(plan.points[p.purchase->origin].group) : std::nullopt,
         plan.draws_surrender_counts() ? id : 0, p.ends_at_boundary},
        plan.groups.size());
    p.group = place->second;
    if (fresh) plan.groups.push_back({.id = p.group});
    if (fresh && p.entry_year > 0 && !p.purchase) plan.sales[p.entry_year].push_back(p.group);
    plan.groups[p.group].points.push_back(id);
    if (p.entry_year == 0 && plan.segments[p.segment].is_savings()) least_age = std::min(least_age, p.age);
  }
  PointProjector projector(plan);
  for (Group& group : plan.groups) complete_group(group, plan, least_age, projector);
  plan.has_floor_blocks = std::any_of(plan.groups.begin(), plan.groups.end(), [](const Group& group) {
    return std::any_of(group.schedule.years.begin(), group.schedule.years.end(),
                       [](const ScheduleYear<double>& year) { return year.death_floors.blocks != nullptr; });
  });
}

Basis basis_of(const Plan& plan, const ModelPoint& point, std::string_view shock) {
  return {plan.segments[point.segment].charge, plan.decrements.prudent_rates(point), shock};
}

void project_policy(const Plan& plan, const ModelPoint& point, std::vector<PolicyYear>& years,
                    std::string_view shock) {
  years.resize(point.remaining + 1);
  std::visit([&](const auto& product) { product.project(point, basis_of(plan, point, shock), years); },
             plan.segments[point.segment].product);
}

PointProjector::PointProjector(const Plan& plan, int from_year, const LifeStress& stress,
                               std::string_view risk)
    : plan_(plan),
      from_year_(from_year),
      stress_(stress),
      risk_(risk),
      expense_levels_(plan.settings.years + plan.longest_policy + 1) {
  stress.fill_expense_levels(plan.settings.policies.expense_inflation, from_year, expense_levels_);
}

const Schedule<double>& PointProjector::project(std::size_t point, std::optional<double> guarantee) {
  const ModelPoint& p = plan_.points[point];
  // The last point's annuities give up their memory for this one's.
  if (!schedule_.years.empty() && !schedule_.years.back().bought.empty()) {
    spare_ = std::move(schedule_.years.back().bought[0]);
    schedule_.years.back().bought.clear();
  }
  const double maturing = fill(schedule_, p, guarantee, {});
  first_due_ = due_[schedule_.first_year - p.entry_year];
  if (p.annuity_bought)
    fill(schedule_.years.back().bought.emplace_back(std::move(spare_)), plan_.points[*p.annuity_bought],
         guarantee, maturing);
  return schedule_;
}

double PointProjector::fill(Schedule<double>& schedule, ModelPoint point, std::optional<double> guarantee,
                            std::optional<double> entering) {
  point.guarantee = guarantee.value_or(point.guarantee);
  const int first = std::max(from_year_ - point.entry_year, 0);
  assert(first <= point.remaining);
  project_policy(plan_, point, due_, risk_);
  const double counted = plan_.segments[point.segment].traits.has_policies ? 1 : 0,
               entered = entering.value_or(point.policies);

  schedule.first_year = point.entry_year + first;
  schedule.group = point.group;
  schedule.years.resize(point.remaining - first + 1);
  double alive = entered * plan_.decrements.survival(point, first);
  for (int t = first; t <= point.remaining; ++t) {
    ScheduleYear<double>& year = schedule.years[t - first];
    const PolicyYear& due = due_[t];
    const int ahead = point.entry_year + t - from_year_;
    const bool passes = t > first;
    const double deaths = passes && point.life != 0
                              ? alive * stress_.death_rate(plan_.decrements.death_rate(point, t - 1), ahead)
                              : 0;
    // Within its guaranteed years an annuity stays in force, and costs, whoever has died.
    year.expenses = passes ? (due.outlasts_death ? entered : alive) * point.expense * expense_levels_[ahead] +
                                 due.expenses
                           : 0;
    alive -= deaths;
    year.policies = t == point.remaining ? 0 : counted * (due_[t + 1].outlasts_death ? entered : alive);
    year.premiums = alive * due.premium;
    year.reserves = due.reserve.times(alive);
    if (due.outlasts_death) year.reserves.add(entered - alive, due.reserve_after_death);
    year.maturities = due.on_survival.times(alive);
    year.has_maturities = due.on_survival != Linear<double>{} || due.least_on_survival > 0;
    year.deaths = due.on_death.times(deaths);
    year.annuities = due.annuity.times(due.outlasts_death ? entered : alive);
    year.has_annuities = due.annuity != Linear<double>{};
    set_floor(year.death_floors, deaths, due.least_on_death, due.on_death);
    set_floor(year.maturity_floors, alive, due.least_on_survival, due.on_survival);
  }
  return alive;
}

}  // namespace backbook::company
