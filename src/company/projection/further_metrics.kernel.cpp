#include "company/projection/further_metrics.hpp"

#include "company/projection/metrics.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

void Followed::follow(const Company& company, const Position<Lane>& valued) {
  position = &valued;
  if (company.year == 0) breach = liquidity_need = 0.0;
  breach = select(company.last_valuation.is_below(1), 1.0, breach);
  liquidity_need += (max(-company.ledger.free_cash_flow, 0.0) + company.portfolio.margin_calls) /
                    company.plan->assets_before_stress;
}

std::vector<MetricFormula> metric_formulas(const Rules& rules) {
  std::vector<MetricFormula> formulas;
  declare_metrics(rules, [&]<class Formula>(const DeclaredMetric&, Formula) {
    formulas.push_back([](const Company& company, const Followed& followed) -> Lane {
      return Formula{}(company, followed);
    });
  });
  return formulas;
}

void FurtherMetrics::measure(const Company& company, const RealWorld& world, const CohortWatcher& cohorts,
                             Followed& figures) {
  measure_lapses(company, cohorts, figures);
  measure_book(company, figures);
  figures.asset_duration = asset_duration(company, world);
}

void FurtherMetrics::measure_lapses(const Company& company, const CohortWatcher& cohorts, Followed& figures) {
  const int since = plan_.settings.output.surrendered_since;
  if (company.year <= since) {
    followed_policies_ = company.book.totals.policies;
    followed_lapses_ = 0.0;
    figures.surrendered_since = undefined;
    return;
  }
  for (const Group& group : plan_.groups) {
    if (group.entry_year <= since && cohorts.opening(group.id) != nullptr)
      followed_lapses_ += cohorts.of_group(group.id).lapsed;
  }
  figures.surrendered_since = ratio(followed_lapses_, followed_policies_);
}

void FurtherMetrics::measure_book(const Company& company, Followed& figures) const {
  const Book& book = company.book;
  Lane surrender_value = 0.0, by_count = 0.0, term = 0.0, points = 0.0, guarantees = 0.0, credited = 0.0;
  for (const Cohort& cohort : book.cohorts) {
    if (cohort.earns != Earns::fund) surrender_value += cohort.cash_values * book.payout(cohort);
    by_count += cohort.policies(company.year) * cohort.guarantee;
    for_each_point_in_force(company, cohort, [&](std::size_t point, const Lane& count) {
      term += count * (plan_.points[point].entry_year + plan_.points[point].term() - company.year);
      const Lane present = select(count > 0.0, 1.0, 0.0);
      points += present;
      guarantees += present * cohort.guarantee;
      credited += present * cohort.credited;
    });
  }
  Lane liquid = company.portfolio.total_of_bonds(&ClassAccounts::market);
  for (const Pool& pool : company.portfolio.pools) {
    if (pool.settings->kind != PoolKind::property) liquid += pool.market;
  }
  figures.surrender_value_to_liquid_assets = ratio(surrender_value, liquid);
  figures.surrender_value_to_premiums = ratio(surrender_value, book.totals.premiums);
  figures.guarantee_per_policy = ratio(by_count, book.totals.policies);
  figures.remaining_term = ratio(term, book.totals.policies);
  figures.guarantee_per_cohort = ratio(guarantees, points);
  figures.crediting_per_cohort = ratio(credited, points);
}

Lane FurtherMetrics::asset_duration(const Company& company, const RealWorld& world) {
  fill_duration_weights(world.curves().of_bonds(), duration_weights_);
  Lane timed = 0.0;
  for (const BondClass& of_class : company.portfolio.bonds) {
    for (const Lot& lot : of_class.lots())
      timed += lot.face * of_class.timed_price(lot, company.year, world.now, duration_weights_);
  }
  return ratio(timed, company.portfolio.market_value_of_bonds());
}

}  // namespace backbook::company::inline BACKBOOK_ISA
