// Step 1: who leaves, and what they are paid.
#include "participating/year/book.hpp"
#include "solvency/standard_formula.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {

void Book::watch_market(const MarketYear& market, const YieldCurve<Lane>& curve, bool opening) {
  for (std::size_t s = 0; s < segments.size(); ++s) {
    const Segment& segment = plan_->segments[s];
    Lane current = 0.0;
    for (const Segment::Yield& yield : segment.benchmark) {
      const Lane rate = (yield.of_bonds ? market.spot : curve.spot)[yield.maturity];
      current +=
          yield.weight * (yield.spread ? (1.0 + rate) * (1.0 + market.spreads[*yield.spread]) - 1.0 : rate);
    }
    const double smoothing = segment.lapse.benchmark.smoothing;
    segments[s].benchmark = opening ? current : (1 - smoothing) * current + smoothing * segments[s].benchmark;
  }
}

[[gnu::flatten]] void Book::apply_law(std::span<Cohort> of_one_segment, const YieldCurve<Lane>& curve,
                                      const LapseDraws& draws) const {
  const Segment& segment = plan_->segments[of_one_segment[0].terms->segment];
  const Lane benchmark = segments[of_one_segment[0].terms->segment].benchmark;
  const bool adjusted = plan_->settings.policies.market_value_adjustment;
  const auto apply = [&](const auto& law) {
    for (Cohort& cohort : of_one_segment) {
      const lapse::Situation<Lane> situation{
          .age = cohort.age,
          .remaining = cohort.remaining,
          .guarantee = cohort.guarantee,
          .credited = cohort.credited,
          .benchmark = benchmark,
          .rate_to_maturity = curve.spot[cohort.remaining],
          .log_payout = adjusted ? log(cohort.adjusted_payout) : Lane(at_age(segment.log_payout, cohort.age)),
          .normal = draws.normal ? &*draws.normal : nullptr,
          .exponentials = draws.exponentials,
          .memory = &cohort.law_memory};
      cohort.lapse = clamp(law.rate(situation), 0.0, 1.0);
    }
  };
  std::visit(apply, segment.lapse.law);
}

Lane Book::stressed(const Cohort& cohort, const Lane& lapse_rate) const {
  const solvency::Shocks& shocks = plan_->settings.solvency.rules.shocks;
  if (!stress_->hits(cohort.id)) return lapse_rate;
  if (stress_->lapse == Stress::Lapse::up) return solvency::lapse_shocked_up(shocks, lapse_rate);
  if (stress_->lapse == Stress::Lapse::down) return solvency::lapse_shocked_down(shocks, lapse_rate);
  return stress_->lapse == Stress::Lapse::permanent_mass ? max(lapse_rate, shocks.mass_lapse) : lapse_rate;
}

BACKBOOK_INLINE Lane Book::with_events(const Cohort& cohort, int year) const {
  const lapse::Behaviour& behaviour = plan_->segments[cohort.terms->segment].lapse;
  const double share = behaviour.events.empty() ? 0 : behaviour.event_share(year);
  return share == 0 ? cohort.lapse : 1.0 - (1.0 - cohort.lapse) * (1 - share);
}

/// The share of the requested surrenders that a suspension lets through.
Lane Book::share_allowed(int year, Accounts<Lane>& accounts) const {
  const Suspension& rule = *plan_->settings.policies.suspension;
  Lane leaving = 0.0;
  for (const Cohort& cohort : cohorts) leaving += cohort.count * with_events(cohort, year);
  const Lane requested = ratio(leaving, accounts.policies, 0.0);
  Mask triggered = requested > rule.lapse_rate_above.value_or(2);
  if (rule.solvency_ratio_below)
    triggered =
        triggered | (accounts.own_funds < *rule.solvency_ratio_below * (1 - solvency_slack) * accounts.scr);
  const Mask capped = triggered & (requested > rule.cap);
  accounts.surrenders_capped = select(capped, 1.0, 0.0);
  return select(capped, rule.cap / requested, 1.0);
}

void Book::surrender(int year, const YieldCurve<Lane>& curve, const LapseDraws& draws,
                     Accounts<Lane>& accounts) {
  if (plan_->settings.reinsurance) {
    Lane expected = 0.0;
    for (const Cohort& cohort : cohorts) expected += cohort.count * cohort.lapse;
    assumed_lapse_rate = ratio(expected, accounts.policies, 0.0);
  }
  int least_age = std::numeric_limits<int>::max();
  for (auto first = cohorts.begin(), end = first; first != cohorts.end(); first = end) {
    for (; end != cohorts.end() && end->terms->segment == first->terms->segment; ++end)
      least_age = std::min(least_age, end->age);
    apply_law({first, end}, curve, draws);
  }
  if (stress_->lapse != Stress::Lapse::none) {
    for (Cohort& cohort : cohorts) cohort.lapse = stressed(cohort, cohort.lapse);
  }
  const Lane allowed = plan_->settings.policies.suspension ? share_allowed(year, accounts) : Lane(1.0);

  // Leavers go as the year opens and are paid as it ends. In a valuation the wait earns interest.
  const Lane with_interest = plan_->market.risk_neutral ? 1.0 + curve.spot[1] : Lane(1.0);
  Lane lapsed = 0.0, lapsed_values = 0.0, paid = 0.0, young = 0.0, young_lapsing = 0.0;
  for (Cohort& cohort : cohorts) {
    const Lane rate = allowed * with_events(cohort, year), leaving = rate * cohort.count;
    if (cohort.age == least_age) {
      young += cohort.count;
      young_lapsing += cohort.count * cohort.lapse;
    }
    if (!by_cohort.empty()) {
      CohortAccounts<Lane>& own = by_cohort[cohort.id];
      own.opening_policies = cohort.count;
      own.lapse_rate = rate;
      own.lapsed = leaving;
      own.payout = payout(cohort);
      own.surrenders = with_interest * own.payout * leaving * cohort.value;
      own.guaranteed_payments = with_interest * own.payout * leaving * own.guaranteed_value;
    }
    lapsed += leaving;
    lapsed_values += leaving * cohort.value;
    paid += payout(cohort) * (leaving * cohort.value);
    cohort.count *= 1.0 - rate;
  }
  accounts.lapse_rate = ratio(lapsed, accounts.policies);
  accounts.surrenders = with_interest * paid;
  lapsed_cash_values = lapsed_values;
  youngest_lapse_rate_ = ratio(young_lapsing, young, 0.0);
}

Lane Book::mass_lapse() {
  const double share = plan_->settings.solvency.rules.shocks.mass_lapse;
  Lane paid = 0.0;
  for (Cohort& cohort : cohorts) {
    if (!stress_->hits(cohort.id)) continue;
    paid += share * cohort.count * cohort.value * payout(cohort);
    cohort.count *= 1 - share;
  }
  return paid;
}

}  // namespace backbook::participating::inline BACKBOOK_ISA
