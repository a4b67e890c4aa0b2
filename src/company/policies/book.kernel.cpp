// The book's opening, steps 3 and 5, and its closing sums.
#include "company/policies/book.hpp"

#include "company/policies/by_path.hpp"
#include "company/policies/restarted_book.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// The lowest participation rate that the forecast's window takes in.
double least_remembered(const Plan& plan) { return plan.settings.valuation.floors_participation ? 0 : -1; }

}  // namespace

Book::Book(const Plan& plan)
    : segments(plan.segments.size()), has_units(plan.has_product<UnitLinked>()), plan_(&plan) {
  for (std::size_t s = 0; s < segments.size(); ++s) {
    const std::vector<double>& past = plan.segments[s].past_participation;
    for (const double rate : past) segments[s].past.add(std::max(rate, least_remembered(plan)));
    segments[s].participation = past.back();
    segments[s].benchmark = plan.segments[s].benchmark_lag;
    segments[s].unsmoothed_benchmark = 0.0;
  }
  for (const Group& group : plan.groups) {
    if (group.entry_year > 0) break;
    fill(cohorts.emplace_back(), group, group.guarantee, plan.segments[group.segment].past_lapse_rate);
    totals.premiums += group.schedule[0].premiums.at_end;
    if (cohorts.back().earns == Earns::fund) totals.unit_linked_premiums += group.schedule[0].premiums.at_end;
    if (group.youngest_policies > 0) youngest_lapse_rate_ = cohorts.back().lapse;
    if (const std::optional<PolicyMemory>& memory = plan.points[group.points.front()].memory) {
      cohorts.back().credited = memory->credited_rate;
      cohorts.back().lapse = memory->lapse_rate;
      cohorts.back().law_memory = memory->of_law;
    }
  }
}

BACKBOOK_INLINE Lane Book::credited_rate(const Cohort& cohort) const {
  const Lane& participation = segments[cohort.segment].participation;
  if (cohort.earns == Earns::participation) [[likely]] {
    return max(cohort.guarantee, participation);
  }
  return cohort.earns == Earns::fund ? participation : cohort.guarantee;
}

/// The cohort must be all zeros.
void Book::fill(Cohort& cohort, const Group& group, const Lane& guarantee, const Lane& lapse) const {
  const Traits& traits = plan_->segments[group.segment].traits;
  cohort.group = &group;
  cohort.schedule = &group.schedule;
  cohort.segment = group.segment;
  cohort.age = group.age;
  cohort.remaining = group.remaining;
  cohort.earns = traits.earns;
  cohort.lapses = traits.lapses;
  cohort.last_premium_year = group.entry_year + group.premium_years;
  cohort.of_one_term = group.by_term.size() == 1;
  cohort.in_force = cohort.adjusted_payout = 1.0;
  cohort.lapsing = 0.0;
  cohort.guarantee = guarantee;
  cohort.lapse = lapse;
  cohort.credited = credited_rate(cohort);
}

void Book::track_guarantees() {
  tracks_guarantees_ = true;
  for (Cohort& cohort : cohorts) cohort.guaranteed = cohort.growth;
}

void Book::keep_within_boundaries(int year, const RestartedBook& restarted) {
  for (Cohort& cohort : cohorts) {
    const Group& group = *cohort.group;
    if (!group.has_boundary) continue;
    cohort.last_premium_year = group.last_premium_year_in_valuation(year);
    const auto take = [&](const auto& schedule) {
      own_schedules_.push_back(schedule);
      cohort.schedule = schedule.get();
    };
    if (group.differs_by_path) {
      const auto own = std::make_shared<Schedule<Lane>>(
          schedule_by_path({*plan_, year, {}, {}}, *plan_, cohort, group.points, year));
      take(own);
    } else {
      take(restarted.within_boundaries[group.id]);
    }
  }
}

void Book::revalue_units(std::span<const Lane> factors) {
  for (Cohort& cohort : cohorts) {
    if (cohort.earns == Earns::fund) cohort.growth.earn(factors[cohort.segment] - 1.0);
  }
}

std::pair<Lane, Lane> Book::unit_linked_policies_and_expenses(int year) const {
  Lane policies = 0.0, expenses = 0.0;
  for (const Cohort& cohort : cohorts) {
    if (cohort.earns != Earns::fund) continue;
    policies += cohort.policies(year);
    cohort.schedule.in(year + 1, [&](const auto& due) {
      expenses += cohort.in_force * due.expenses.total();
      if (due.has_shares_of_costs)
        expenses +=
            cohort.in_force * (due.costs_of_premiums.total() + due.costs_of_reserves.at(cohort.growth));
    });
  }
  return {policies, expenses};
}

void Book::forecast_participation(std::vector<ParticipationForecast<Lane>>& by_segment) const {
  by_segment.resize(segments.size());
  for (std::size_t s = 0; s < segments.size(); ++s)
    by_segment[s].update(plan_->settings.valuation.forecast, segments[s].past, plan_->longest_policy);
}

void Book::declare_rates() {
  for (Cohort& cohort : cohorts) cohort.credited = credited_rate(cohort);
  rates_declared_ = true;
}

void Book::credit() {
  const bool declared = std::exchange(rates_declared_, false);
  Lane stayed = 0.0, interest = 0.0;
  if (has_units) totals.invested_units = totals.unit_growth = totals.fees = 0.0;
  for (Cohort& cohort : cohorts) {
    if (!declared) cohort.credited = credited_rate(cohort);
    if (cohort.earns == Earns::participation) [[likely]] {
      stayed += cohort.cash_values;
      interest += cohort.cash_values * cohort.credited;
    } else if (cohort.earns == Earns::fund) {
      totals.invested_units += cohort.cash_values;
      totals.unit_growth += cohort.cash_values * cohort.credited;
      totals.fees += std::get<UnitLinked>(plan_->segments[cohort.segment].product)
                         .fee_on(cohort.cash_values, cohort.credited);
    }
  }
  totals.stayed_cash_values = stayed;
  totals.interest = interest;
  const double least = least_remembered(*plan_);
  for (SegmentState& segment : segments) segment.past.add(max(segment.participation, least));
}

Cohort& Book::offer(const Group& group, const Lane& new_guarantee) {
  const Segment& segment = plan_->segments[group.segment];
  Cohort& cohort = cohorts.emplace_back();
  fill(cohort, group, group.takes_new_guarantee ? new_guarantee : Lane(group.guarantee),
       segment.is_savings() ? youngest_lapse_rate_ : Lane(segment.past_lapse_rate));
  if (!group.differs_by_path) return cohort;
  const auto own = std::make_shared<Schedule<Lane>>(schedule_by_path(*plan_, cohort, group.points));
  own_schedules_.push_back(own);
  cohort.schedule = own.get();
  return cohort;
}

[[gnu::flatten]] void Book::sell(Cohort& cohort, Ledger<Lane>& ledger) {
  cohort.schedule.in(cohort.group->entry_year, [&](const auto& at_sale) {
    const Lane premiums = cohort.in_force * at_sale.premiums.at_end;
    totals.premiums += premiums;
    if (cohort.earns == Earns::fund) totals.unit_linked_premiums += premiums;
    ledger.post(postings::premiums, premiums);
    if (plan_->has_commissions)
      ledger.post(postings::commissions, cohort.in_force * at_sale.costs_of_premiums.at_end);
    totals.count(cohort, at_sale);
  });
}

[[gnu::flatten]] void Book::close(int year) {
  InForce in_force;
  for (Cohort& cohort : cohorts)
    cohort.schedule.in(year, [&](const auto& at_end) { in_force.count(cohort, at_end); });
  static_cast<InForce&>(totals) = in_force;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
