// The book's opening, steps 3 to 5, and its closing sums.
#include "company/policies/book.hpp"

#include "company/policies/by_path.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// The lowest participation rate that the forecast's window takes in.
double least_remembered(const Plan& plan) { return plan.settings.valuation.floors_participation ? 0 : -1; }

/// Schedules seldom stay in the nearer caches. On a walk from the last cohort to the first, this asks for
/// those that come next: early for the year's entry, and later for the floors that the entry points to.
BACKBOOK_INLINE void prefetch_schedules(std::span<const Cohort> cohorts, std::size_t current, int year) {
  constexpr std::size_t schedules_ahead = 8, floors_ahead = 2;
  const auto ask = [&](std::size_t ahead) {
    if (current >= ahead)
      cohorts[current - ahead].schedule.in(year, [](const auto& due) { prefetch_usual(&due); });
  };
  if (current + 1 == cohorts.size()) {
    for (std::size_t ahead = 0; ahead < schedules_ahead; ++ahead) ask(ahead);
  }
  ask(schedules_ahead);
  if (current >= floors_ahead)
    cohorts[current - floors_ahead].schedule.in(year,
                                                [](const auto& due) { due.death_floors.prefetch_terms(); });
}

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
    totals.premiums += group.schedule[0].premiums;
    if (cohorts.back().earns == Earns::fund) totals.unit_linked_premiums += group.schedule[0].premiums;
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
  cohort.takes_premiums = !group.is_bought;
  cohort.of_one_term = group.by_term.size() == 1;
  cohort.in_force = cohort.adjusted_payout = 1.0;
  cohort.guarantee = guarantee;
  cohort.lapse = lapse;
  cohort.credited = credited_rate(cohort);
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
  const bool declared = std::exchange(rates_declared_, false), tracks_guarantees = tracks_guarantees_;
  Lane stayed = 0.0, interest = 0.0;
  if (has_units) totals.unit_growth = totals.fees = 0.0;
  for (Cohort& cohort : cohorts) {
    if (!declared) cohort.credited = credited_rate(cohort);
    cohort.growth.earn(cohort.credited);
    if (cohort.earns == Earns::participation) [[likely]] {
      stayed += cohort.cash_values;
      interest += cohort.cash_values * cohort.credited;
      if (tracks_guarantees) cohort.guaranteed.earn(cohort.guarantee);
    } else if (cohort.earns == Earns::fund) {
      totals.unit_growth += cohort.cash_values * cohort.credited;
      totals.fees += std::get<UnitLinked>(plan_->segments[cohort.segment].product)
                         .fee_on(cohort.cash_values, cohort.credited);
      cohort.guaranteed = cohort.growth;
    }
  }
  totals.stayed_cash_values = stayed;
  totals.interest = interest;
  const double least = least_remembered(*plan_);
  for (SegmentState& segment : segments) segment.past.add(max(segment.participation, least));
}

template <Terms What>
[[gnu::flatten, gnu::noinline]] void Book::pay_each_cohort(int year, double price_level,
                                                           Ledger<Lane>& ledger) {
  const bool has_costs = What != Terms::bare && (plan_->has_mortality || plan_->has_expenses),
             tracks_guarantees = What != Terms::bare && tracks_guarantees_;
  Lane premiums = 0.0, maturities = 0.0, annuities = 0.0, death_benefits = 0.0, expenses = 0.0,
       guaranteed = 0.0, past_boundary = 0.0;
  InForce in_force;
  matured.clear();
  for (std::size_t i = cohorts.size(); i-- > 0;) {
    Cohort& cohort = cohorts[i];
    if (What != Terms::bare) prefetch_schedules(cohorts, i, year);
    cohort.schedule.in(year, [&](const auto& due) {
      // Next year's entry stays in the caches until then, unless the book is large.
      What == Terms::bare ? prefetch_start(&due + 1) : prefetch_usual(&due + 1);
      premiums += cohort.in_force * due.premiums;
      if (What == Terms::any && !cohort.takes_premiums) past_boundary += cohort.in_force * due.premiums;
      if (due.has_maturities)
        maturities += cohort.in_force * due.template maturity_benefits<What>(cohort.growth);
      if (What == Terms::any && due.has_annuities)
        annuities += cohort.in_force * due.annuities.at(cohort.growth);
      if (has_costs) expenses += cohort.in_force * due.expenses;
      if (tracks_guarantees) {
        const auto [on_deaths, as_guaranteed] =
            due.template death_benefits<What>(cohort.growth, cohort.guaranteed);
        death_benefits += cohort.in_force * on_deaths;
        guaranteed +=
            cohort.in_force * due.template net_payments<What>(cohort.guaranteed, price_level, as_guaranteed);
      } else if (has_costs) {
        death_benefits += cohort.in_force * due.template death_benefits<What>(cohort.growth);
      }
      if (What != Terms::any || cohort.takes_premiums) {
        cohort.growth.of_premiums += 1.0;
        if (tracks_guarantees) cohort.guaranteed.of_premiums += 1.0;
      }
      in_force.count<What>(cohort, due);
    });
    ++cohort.age;
    if (--cohort.remaining > 0) continue;
    if (keeps_matured) matured.push_back(cohort);
    cohort = cohorts.back();
    cohorts.pop_back();
  }
  if constexpr (What == Terms::any) {
    premiums -= past_boundary;
    if (tracks_guarantees) guaranteed += past_boundary;
  }
  static_cast<InForce&>(totals) = in_force;
  totals.premiums = premiums;
  totals.guaranteed_payments += guaranteed;
  ledger.post(postings::premiums, premiums);
  ledger.post(postings::maturities, maturities);
  if (What == Terms::any && plan_->has_product<Annuity>()) ledger.post(postings::annuity_payments, annuities);
  if (!has_costs) return;
  ledger.post(postings::death_benefits, death_benefits);
  ledger.post(postings::expenses, price_level * expenses);
}

void Book::pay_claims_and_collect_premiums(int year, const Lane& rate_10y, double price_level,
                                           Ledger<Lane>& ledger) {
  if (!plan_->has_only_savings) {
    const std::vector<Cohort> bought = pay_other_benefits(year, rate_10y, price_level, ledger);
    pay_each_cohort<Terms::any>(year, price_level, ledger);
    for (const Cohort& annuities : bought) {
      Cohort& cohort = cohorts.emplace_back(annuities);
      cohort.schedule.in(year, [&](const auto& at_end) { totals.count(cohort, at_end); });
    }
  } else if (plan_->has_floor_blocks) {
    pay_each_cohort<Terms::any>(year, price_level, ledger);
  } else if (plan_->has_mortality || plan_->has_expenses || tracks_guarantees_) {
    pay_each_cohort<Terms::savings>(year, price_level, ledger);
  } else {
    pay_each_cohort<Terms::bare>(year, price_level, ledger);
  }
}

Cohort& Book::offer(const Group& group, const Lane& new_guarantee) {
  const Segment& segment = plan_->segments[group.segment];
  Cohort& cohort = cohorts.emplace_back();
  fill(cohort, group, group.takes_new_guarantee ? new_guarantee : Lane(group.guarantee),
       segment.is_savings() ? youngest_lapse_rate_ : Lane(segment.past_lapse_rate));
  if (!group.differs_by_path) return cohort;
  cohort.schedule =
      schedules_by_path_
          .emplace_back(std::make_shared<Schedule<Lane>>(schedule_by_path(*plan_, cohort, group.points)))
          .get();
  return cohort;
}

[[gnu::flatten]] void Book::sell(Cohort& cohort, Ledger<Lane>& ledger) {
  cohort.schedule.in(cohort.group->entry_year, [&](const auto& at_sale) {
    const Lane premiums = cohort.in_force * at_sale.premiums;
    totals.premiums += premiums;
    if (cohort.earns == Earns::fund) totals.unit_linked_premiums += premiums;
    ledger.post(postings::premiums, premiums);
    if (plan_->has_commissions)
      ledger.post(postings::commissions, plan_->segments[cohort.segment].commission * premiums);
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
