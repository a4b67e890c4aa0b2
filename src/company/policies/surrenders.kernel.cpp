// Step 1: who leaves in the year.
#include "company/policies/book.hpp"
#include "numerics/binomial.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

Lane Book::benchmark_yield(const Segment& segment, const MarketYear& market,
                           const YieldCurve<Lane>& curve) const {
  Lane mix = 0.0;
  for (const Segment::Yield& yield : segment.benchmark) {
    const Lane rate = (yield.of_bonds ? market.spot : curve.spot)[yield.maturity];
    mix += yield.weight * (yield.spread ? (1.0 + rate) * (1.0 + market.spreads[*yield.spread]) - 1.0 : rate);
  }
  return mix;
}

void Book::watch_market(const MarketYear& market, const YieldCurve<Lane>& curve) {
  for (std::size_t s = 0; s < segments.size(); ++s) {
    const double smoothing = plan_->segments[s].lapse.benchmark.smoothing;
    segments[s].unsmoothed_benchmark = benchmark_yield(plan_->segments[s], market, curve);
    segments[s].benchmark =
        (1 - smoothing) * segments[s].unsmoothed_benchmark + smoothing * segments[s].benchmark;
  }
}

void Book::shift_benchmarks(const MarketYear& market, const YieldCurve<Lane>& curve) {
  for (std::size_t s = 0; s < segments.size(); ++s) {
    const Lane lag = segments[s].benchmark - segments[s].unsmoothed_benchmark;
    segments[s].unsmoothed_benchmark = benchmark_yield(plan_->segments[s], market, curve);
    segments[s].benchmark = segments[s].unsmoothed_benchmark + lag;
  }
}

/// A policy without participation has no credited rate to fall behind, so the law sees no gap.
template <bool Participates>
[[gnu::flatten]] void Book::apply_law_to(std::span<Cohort> of_one_segment, const YieldCurve<Lane>& curve,
                                         const LapseDraws& draws) const {
  const Segment& segment = plan_->segments[of_one_segment[0].segment];
  const Lane benchmark = segments[of_one_segment[0].segment].benchmark;
  const auto situation_of = [&](Cohort& cohort) {
    return lapse::Situation<Lane>{.age = cohort.age,
                                  .remaining = cohort.remaining,
                                  .guarantee = Participates ? cohort.guarantee : benchmark,
                                  .credited = Participates ? cohort.credited : benchmark,
                                  .benchmark = benchmark,
                                  .rate_to_maturity = Participates ? curve.spot[cohort.remaining] : benchmark,
                                  .log_payout = Participates && adjusts_payouts
                                                    ? log(cohort.adjusted_payout)
                                                    : Lane(at_age(segment.log_payout, cohort.age)),
                                  .normal = draws.normal ? &*draws.normal : nullptr,
                                  .exponentials = draws.exponentials,
                                  .memory = &cohort.law_memory};
  };
  const auto apply = [&](const auto& law) {
    if constexpr (requires { law.rate_at(Lane()); }) {
      for (Cohort& cohort : of_one_segment) cohort.lapse = law.score(situation_of(cohort));
      for (Cohort& cohort : of_one_segment) cohort.lapse = clamp(law.rate_at(cohort.lapse), 0.0, 1.0);
    } else {
      for (Cohort& cohort : of_one_segment) cohort.lapse = clamp(law.rate(situation_of(cohort)), 0.0, 1.0);
    }
  };
  std::visit(apply, segment.lapse.law);
}

void Book::apply_law(std::span<Cohort> of_one_segment, const YieldCurve<Lane>& curve,
                     const LapseDraws& draws) const {
  if (!of_one_segment[0].lapses) return;
  if (of_one_segment[0].is_savings()) {
    apply_law_to<true>(of_one_segment, curve, draws);
  } else {
    apply_law_to<false>(of_one_segment, curve, draws);
  }
  const double change = plan_->settings.assumptions.lapses;
  if (change == 0) return;
  for (Cohort& cohort : of_one_segment) cohort.lapse = min((1 + change) * cohort.lapse, 1.0);
}

void Book::apply_laws(const YieldCurve<Lane>& curve, const LapseDraws& draws) {
  for (auto first = cohorts.begin(), end = first; first != cohorts.end(); first = end) {
    while (end != cohorts.end() && end->segment == first->segment) ++end;
    apply_law({first, end}, curve, draws);
  }
  if (lapse_shock == nullptr) return;
  for (Cohort& cohort : cohorts) {
    if (!any(cohort.shocked)) continue;
    cohort.lapse = select(cohort.shocked, lapse_shock(plan_->settings.solvency.rules.shocks, cohort.lapse),
                          cohort.lapse);
  }
}

void Book::draw_surrender_counts(int year, const LapseDraws& draws) {
  shares_drawn_.assign(draws.of_groups.size(), 0.0);
  if (shares_drawn_.empty()) return;
  for (const Cohort& cohort : cohorts) {
    if (!cohort.lapses) continue;
    const Lane policies = max(floor(cohort.policies(year - 1) + 0.5), 1.0);
    shares_drawn_[cohort.group->id] =
        binomial_quantile(policies, cohort.lapse, draws.of_groups[cohort.group->id]) / policies;
  }
}

Lane Book::mean_lapse_rate(int year) const {
  Lane leaving = 0.0;
  for (const Cohort& cohort : cohorts) leaving += cohort.policies(year) * cohort.lapse;
  return ratio(leaving, totals.policies, 0.0);
}

template <bool ByLawAlone>
[[gnu::flatten, gnu::noinline]] void Book::count_each_cohorts_surrenders(int year) {
  const YearTerms<Lane> own_terms = terms;
  Lane lapsed = 0.0, lapsed_values = 0.0, time_in_force = 0.0, young = 0.0, young_lapsing = 0.0;
  bool any_is_young = false;
  for (Cohort& cohort : cohorts) {
    if (cohort.lapses) {
      cohort.lapsing = ByLawAlone ? share_allowed * cohort.lapse : lapse_rate(cohort, year);
      assert(!any(cohort.lapsing < 0.0) && !any(cohort.lapsing > 1.0));
      lapsed += cohort.lapsing * cohort.policies(year - 1);
      lapsed_values += cohort.lapsing * cohort.cash_values;
    }
    if (cohort.group->entry_year == year - 1 && cohort.is_savings()) {
      any_is_young = true;
      young += cohort.in_force * cohort.group->youngest_policies;
      young_lapsing += cohort.in_force * cohort.group->youngest_policies * cohort.lapse;
    }
    if (own_terms.timing == Timing::through_year) {
      const Growth<Lane> early = cohort.growth_in(year, own_terms.timing).early;
      cohort.cash_values = cohort.in_force * cohort.schedule.in(year, [&](const auto& due) {
        return Lane(due.held.at(early));
      });
      time_in_force += policy_years(cohort, year);
    }
    cohort.cash_values *= own_terms.share_staying(cohort.lapsing);
  }
  totals.lapsed = lapsed;
  totals.lapsed_cash_values = lapsed_values;
  totals.policy_years = own_terms.timing == Timing::through_year ? time_in_force : totals.policies - lapsed;
  totals.guaranteed_payments = 0.0;
  if (any_is_young) youngest_lapse_rate_ = ratio(young_lapsing, young, 0.0);
}

void Book::count_surrenders(int year) {
  const auto has_events = [](const Segment& segment) { return !segment.lapse.events.empty(); };
  if (!shares_drawn_.empty() || plan_->any_segment(has_events)) {
    count_each_cohorts_surrenders<false>(year);
  } else {
    count_each_cohorts_surrenders<true>(year);
  }
}

Lane Book::leave_at_once() {
  Lane paid = 0.0;
  for (Cohort& cohort : cohorts) {
    const Lane share = select(cohort.shocked, plan_->segments[cohort.segment].mass_lapse, 0.0);
    paid += share * cohort.cash_values * payout(cohort);
    cohort.in_force *= 1.0 - share;
  }
  return paid;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
