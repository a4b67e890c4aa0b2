#include "company/policies/annuity_pools.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

namespace {

/// They lie too far apart for the processor to foresee.
BACKBOOK_INLINE void prefetch_sums(const ScheduleYear<Lane>& sum) {
  for (const Lane* one : {&sum.reserves.a, &sum.held.a}) prefetch(one);
  for (const Lane* two : {&sum.policies, &sum.early.amounts.a, &sum.late.amounts.a}) prefetch(two, 2);
  prefetch(&sum.expenses);
}

}  // namespace

Cohort& AnnuityPools::open_pool(const Cohort& annuities, int year, const Group& group,
                                std::vector<Cohort>& cohorts) {
  const int last_year = std::min(group.last_year, last_year_);
  Schedule<Lane>& schedule = schedules_.try_emplace(group.id, 0, group.last_year).first->second;
  for (int later = year; later <= last_year; ++later) {
    ScheduleYear<Lane>& due = schedule.years[later];
    due.pays_survivors = true;
    due.policies = due.policy_years = due.reserves.a = due.held.a = 0.0;
    due.expenses = {};
    for (Linear<Lane>* amount : {&due.early.amounts, &due.late.amounts, &due.costs_of_reserves})
      amount->a = amount->b = 0.0;
  }
  Cohort& pool = cohorts.emplace_back(annuities);
  pool.group = &group;
  pool.schedule = &schedule;
  pool.remaining = last_year - year;
  pool.last_premium_year = year;
  pool.in_force = 1.0;
  pool.cash_values = 0.0;
  pool.growth = {1.0, 0.0, 0.0};
  pool.guaranteed = {0.0, 1.0, 0.0};
  return pool;
}

[[gnu::flatten, gnu::noinline]] void AnnuityPools::add(const Cohort& annuities, int year, const Plan& plan,
                                                       std::vector<Cohort>& cohorts) {
  const Group& group = plan.groups[*annuities.group->pool];
  const auto found =
      std::find_if(cohorts.rbegin(), cohorts.rend(), [&](const Cohort& own) { return own.group == &group; });
  Cohort& pool = found != cohorts.rend() ? *found : open_pool(annuities, year, group, cohorts);
  assert(annuities.remaining <= pool.remaining);
  pool.cash_values += annuities.cash_values;

  const Lane in_force = annuities.in_force;
  const Growth<Lane> actual = annuities.growth.times(in_force / pool.growth.of_value),
                     least = annuities.guaranteed.times(in_force / pool.guaranteed.of_premiums);
  const auto add_both = [&](Linear<Lane>& sum, const auto& amount) {
    sum.a += amount.at(actual);
    sum.b += amount.at(least);
  };
  ScheduleYear<Lane>* sums = &schedules_[group.id].years[year];
  annuities.schedule.in(year, [&](const auto& first) {
    for (int ahead = 0; ahead <= annuities.remaining; ++ahead) {
      const auto& due = (&first)[ahead];
      ScheduleYear<Lane>& sum = sums[ahead];
      if (ahead + 2 <= annuities.remaining) prefetch_sums(sums[ahead + 2]);
      assert(!any(abs(Lane(due.reserves.c)) > 0.0));
      sum.policies += in_force * due.policies;
      sum.reserves.a += due.reserves.at(actual);
      if (ahead == 0) continue;
      sum.policy_years += in_force * due.policy_years;
      sum.expenses.add(in_force, due.expenses);
      sum.held.a += due.held.at(actual);
      add_both(sum.early.amounts, due.early.amounts);
      add_both(sum.late.amounts, due.late.amounts);
      if (!due.has_shares_of_costs) continue;
      sum.has_shares_of_costs = true;
      add_both(sum.costs_of_reserves, due.costs_of_reserves);
    }
  });
}

void Book::pool_annuities(AnnuityPools& pools, int year, int last_year) {
  pools_ = &pools;
  pools.reset(last_year);
  const auto is_apart = [](const Cohort& cohort) { return !cohort.group->pool; };
  if (std::all_of(cohorts.begin(), cohorts.end(), is_apart)) return;
  const auto bought = std::stable_partition(cohorts.begin(), cohorts.end(), is_apart);
  const std::vector<Cohort> annuities(bought, cohorts.end());
  cohorts.erase(bought, cohorts.end());
  for (const Cohort& each : annuities) pools.add(each, year, *plan_, cohorts);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
