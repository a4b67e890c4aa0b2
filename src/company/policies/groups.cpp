#include "company/policies/groups.hpp"

#include <algorithm>
#include <map>

#include "company/plan.hpp"
#include "company/policies/point_projector.hpp"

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

/// Of a policy whose premiums end so many years after its entry.
int years_of_premiums(const Plan& plan, ModelPoint point, double end) {
  point.premium_end = std::min(point.premium_end, end);
  return Calendar(point, plan.timing()).years_of_instalments();
}

/// Only an account's growth has to know when premiums end, and in a policy's last year it need not.
int premium_years_of(const Plan& plan, const ModelPoint& point) {
  if (point.purchase) return 0;
  const bool ends_early = point.premium > 0 && point.premium_end < point.remaining - 1 + same_day &&
                          plan.segments[point.segment].traits.pays_surrenders;
  return ends_early ? years_of_premiums(plan, point, point.premium_end) : most_years;
}

/// Nothing if it has no boundary.
std::optional<int> years_to_boundary_of(const Plan& plan, const ModelPoint& point) {
  if (point.boundary == never) return std::nullopt;
  return plan.segments[point.segment].traits.pays_surrenders ? years_of_premiums(plan, point, point.boundary)
                                                             : most_years;
}

/// By the money that buys each annuity.
double early_share_of(const Plan& plan, const Group& bought) {
  double early = 0, all = 0;
  for (const std::size_t id : bought.points) {
    const ModelPoint& annuity = plan.points[id];
    const ModelPoint& origin = plan.points[annuity.purchase->origin];
    const double money = annuity.policies * (origin.cash_value + origin.premium * origin.term());
    early += money * (1 - origin.last_part);
    all += money;
  }
  return ratio(early, all, 0);
}

void complete_group(Group& group, const Plan& plan, int least_age) {
  const ModelPoint& first = plan.points[group.points.front()];
  group.segment = first.segment;
  group.entry_year = first.entry_year;
  group.is_bought = first.purchase.has_value();
  group.takes_new_guarantee = first.takes_new_guarantee;
  group.has_boundary = first.boundary != never;
  group.premium_years = premium_years_of(plan, first);
  group.years_to_boundary = years_to_boundary_of(plan, first).value_or(most_years);
  if (group.is_bought) group.early_share = early_share_of(plan, group);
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
}

/// A pool's schedule is as large as that of many groups, so a few stay apart.
void find_pools(Plan& plan) {
  constexpr std::size_t fewest = 8;
  std::map<std::tuple<std::size_t, double, int>, std::vector<Group*>> credited_alike;
  for (Group& group : plan.groups) {
    if (!group.is_bought) continue;
    const ModelPoint& origin = plan.points[plan.points[group.points.front()].purchase->origin];
    credited_alike[{group.segment, group.guarantee, group.takes_new_guarantee ? origin.entry_year : -1}]
        .push_back(&group);
  }
  for (const auto& [terms, groups] : credited_alike) {
    if (groups.size() < fewest) continue;
    const std::size_t longest = (*std::ranges::max_element(groups, {}, &Group::last_year))->id;
    for (Group* group : groups) group->pool = longest;
  }
}

}  // namespace

void make_groups(Plan& plan) {
  std::vector<lapse::Reads> reads;
  reads.reserve(plan.segments.size());
  for (const Segment& segment : plan.segments) reads.push_back(all_that_is_read(plan, segment));
  plan.groups.clear();
  plan.sales.assign(plan.settings.years + 1, {});
  std::map<std::tuple<int, std::size_t, double, bool, std::size_t, int, std::optional<PolicyMemory>,
                      std::optional<std::size_t>, std::size_t, int, std::optional<int>>,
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
         plan.draws_surrender_counts() ? id : 0, premium_years_of(plan, p), years_to_boundary_of(plan, p)},
        plan.groups.size());
    p.group = place->second;
    if (fresh) plan.groups.push_back({.id = p.group});
    if (fresh && p.entry_year > 0 && !p.purchase) plan.sales[p.entry_year].push_back(p.group);
    plan.groups[p.group].points.push_back(id);
    if (p.entry_year == 0 && plan.segments[p.segment].is_savings()) least_age = std::min(least_age, p.age);
  }
  for (Group& group : plan.groups) complete_group(group, plan, least_age);
  find_pools(plan);
  PointProjector projector(plan);
  for (Group& group : plan.groups) {
    group.schedule = {group.entry_year, group.entry_year + group.remaining};
    for (const std::size_t id : group.points) group.schedule.add(1, projector.project(id));
    group.schedule.finish(group.entry_year);
  }
  plan.is_bare =
      plan.has_only_savings && !plan.has_mortality && !plan.has_expenses && plan.timing() == Timing::year_end;
}

Basis basis_of(const Plan& plan, const ModelPoint& point, std::string_view shock) {
  return {plan.segments[point.segment].charge, plan.timing(),
          Calendar(point, plan.timing()),      plan.decrements.prudent(point),
          premium_years_of(plan, point),       shock};
}

PolicyYears project_policy(const Plan& plan, const ModelPoint& point, const Basis& basis,
                           std::vector<PolicyYear>& room) {
  room.resize(std::max<std::size_t>(room.size(), point.remaining + 1));
  const PolicyYears years = std::span(room).first(point.remaining + 1);
  std::visit([&](const auto& product) { product.project(point, basis, years); },
             plan.segments[point.segment].product);
  return years;
}

}  // namespace backbook::company
