// The book's opening, steps 3 to 5, and its closing sums.
#include "company/policies/book.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

Book::Book(const Plan& plan) : segments(plan.segments.size()), plan_(&plan) {
  for (std::size_t s = 0; s < segments.size(); ++s) {
    const std::vector<double>& past = plan.segments[s].past_participation;
    for (std::size_t i = 0; i < past.size(); ++i) segments[s].past[i] = std::max(past[i], 0.0);
    segments[s].participation = past.back();
    segments[s].benchmark = plan.segments[s].benchmark_lag;
    segments[s].unsmoothed_benchmark = 0.0;
  }
  for (const Group& group : plan.groups) {
    if (group.entry_year > 0) break;
    cohorts.push_back(cohort_of(group, group.guarantee, plan.segments[group.segment].past_lapse_rate));
    totals.premiums += group.schedule[0].premiums;
    if (const std::optional<PolicyMemory>& memory = plan.points[group.points.front()].memory) {
      cohorts.back().credited = memory->credited_rate;
      cohorts.back().lapse = memory->lapse_rate;
      cohorts.back().law_memory = memory->of_law;
    }
  }
}

BACKBOOK_INLINE Lane Book::credited_rate(const Cohort& cohort) const {
  const Lane& participation = segments[cohort.segment].participation;
  return std::visit(
      [&](const auto& product) { return product.credited_rate(cohort.guarantee, participation); },
      plan_->segments[cohort.segment].product);
}

Cohort Book::cohort_of(const Group& group, const Lane& guarantee, const Lane& lapse) const {
  Cohort cohort{.group = &group,
                .schedule = &group.schedule,
                .segment = group.segment,
                .age = group.age,
                .remaining = group.remaining,
                .of_one_term = group.by_term.size() == 1,
                .in_force = 1.0,
                .guarantee = guarantee,
                .lapse = lapse,
                .adjusted_payout = 1.0};
  cohort.credited = credited_rate(cohort);
  return cohort;
}

void Book::track_guarantees() {
  tracks_guarantees_ = true;
  for (Cohort& cohort : cohorts) cohort.guaranteed = cohort.growth;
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
  for (Cohort& cohort : cohorts) {
    if (!declared) cohort.credited = credited_rate(cohort);
    stayed += cohort.cash_values;
    interest += cohort.cash_values * cohort.credited;
    cohort.growth.earn(cohort.credited);
    if (tracks_guarantees_) cohort.guaranteed.earn(cohort.guarantee);
  }
  totals.stayed_cash_values = stayed;
  totals.interest = interest;
  for (SegmentState& segment : segments) {
    std::copy(segment.past.begin() + 1, segment.past.end(), segment.past.begin());
    segment.past.back() = max(segment.participation, 0.0);
  }
}

[[gnu::flatten]] void Book::pay_claims_and_collect_premiums(int year, Ledger<Lane>& ledger) {
  const bool has_costs = plan_->settings.mortality || plan_->has_expenses;
  Lane premiums = 0.0, maturities = 0.0, death_benefits = 0.0, expenses = 0.0, guaranteed = 0.0;
  InForce in_force;
  matured.clear();
  for (std::size_t i = cohorts.size(); i-- > 0;) {
    Cohort& cohort = cohorts[i];
    cohort.schedule.in(year, [&](const auto& due) {
      premiums += cohort.in_force * due.premiums;
      if (due.has_maturities) maturities += cohort.in_force * due.maturities.at(cohort.growth);
      if (has_costs) {
        expenses += cohort.in_force * due.expenses;
        death_benefits += cohort.in_force * due.death_benefits(cohort.growth);
      }
      if (tracks_guarantees_) {
        guaranteed += cohort.in_force * due.net_payments(cohort.guaranteed);
        cohort.guaranteed.of_premiums += 1.0;
      }
      cohort.growth.of_premiums += 1.0;
      in_force.count(cohort, due);
    });
    ++cohort.age;
    if (--cohort.remaining > 0) continue;
    if (keeps_matured) matured.push_back(cohort);
    cohort = cohorts.back();
    cohorts.pop_back();
  }
  static_cast<InForce&>(totals) = in_force;
  totals.premiums = premiums;
  totals.guaranteed_payments += guaranteed;
  ledger.post(postings::premiums, premiums);
  ledger.post(postings::maturities, maturities);
  if (!has_costs) return;
  ledger.post(postings::death_benefits, death_benefits);
  ledger.post(postings::expenses, expenses);
}

Cohort Book::offer(int year, const Lane& guarantee) const {
  return cohort_of(plan_->group_sold_in(year), guarantee, youngest_lapse_rate_);
}

void Book::sell(const Cohort& cohort, Ledger<Lane>& ledger) {
  const Lane premiums = cohort.in_force * cohort.group->schedule.years.front().premiums;
  totals.premiums += premiums;
  ledger.post(postings::premiums, premiums);
  totals.count(cohorts.emplace_back(cohort), cohort.group->schedule.years.front());
}

[[gnu::flatten]] void Book::close(int year) {
  InForce in_force;
  for (Cohort& cohort : cohorts)
    cohort.schedule.in(year, [&](const auto& at_end) { in_force.count(cohort, at_end); });
  static_cast<InForce&>(totals) = in_force;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
