#include "company/projection/further_metrics.hpp"

#include "company/projection/metrics.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

void Followed::follow(const Company& company) {
  if (company.year == 0) breach = paid_from_negative_equity = 0.0;
  const double rounding = 1e-9 * company.plan->opening.assets_market;
  breach = select(company.position.is_below(1), 1.0, breach);
  paid_from_negative_equity =
      select((company.ledger[postings::dividends] > rounding) & (company.book_equity() < -rounding), 1.0,
             paid_from_negative_equity);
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

FurtherMetrics::FurtherMetrics(const Plan& plan)
    : plan_(plan),
      returns_(plan.points.size()),
      latest_returns_(plan.points.size(), 0.0),
      earlier_returns_(latest_returns_),
      duration_weights_(plan.longest_policy + 1, 0.0) {}

void FurtherMetrics::measure(const Company& company, const ShortcutWorld& world, const CohortWatcher& cohorts,
                             Followed& figures) {
  latest_returns_.swap(earlier_returns_);
  if (company.year == 0 && plan_.settings.output.study_metrics) over_time_.assign(plan_.points.size(), {});
  if (company.year > 0) measure_lapses(company, cohorts, figures);
  if (company.year == plan_.settings.output.surrendered_since) {
    followed_policies_ = company.book.totals.policies;
    followed_lapses_ = 0.0;
  }
  measure_book(company, world, figures);
  if (plan_.settings.output.study_metrics) measure_as_the_study(company, world, figures);

  Lane duration_value = 0.0;
  for (const BondClass& of_class : company.portfolio.bonds) {
    for (const Lot& lot : of_class.lots()) {
      const BondClass::Quote quote = of_class.quote(lot, company.year, world.now);
      duration_value += lot.face * quote.unit.value * quote.duration;
    }
  }
  figures.asset_duration = ratio(duration_value, company.portfolio.total_of_bonds(&ClassAccounts::market));
  if (!plan_.has_shortcut) return;
  measure_surrender_returns(company, world);
  Lane costly = 0.0;
  for (const std::size_t id : in_force_) costly += select(latest_returns_[id] < 0.0, 1.0, 0.0);
  figures.costly_cohorts = ratio(costly, static_cast<double>(in_force_.size()));
  figures.forecast_intercept = world.liabilities.forecasts[0].intercept;
  figures.forecast_slope = world.liabilities.forecasts[0].slope;
}

void FurtherMetrics::measure_lapses(const Company& company, const CohortWatcher& cohorts, Followed& figures) {
  const int since = plan_.settings.output.surrendered_since;
  for (const Group& group : plan_.groups) {
    if (group.entry_year <= since && cohorts.opening(group.id) != nullptr)
      followed_lapses_ += cohorts.of_group(group.id).lapsed;
  }
  figures.surrendered_since =
      company.year > since ? ratio(followed_lapses_, followed_policies_) : Lane(undefined);
  ReturnCorrelation of_all, of_seasoned;
  for (const std::size_t id : in_force_) {
    const ModelPoint& point = plan_.points[id];
    const Lane rate = company.book.lapse_rate(*cohorts.closing(point.group), company.year);
    of_all.add(earlier_returns_[id], rate);
    if (over_time_.empty()) continue;
    over_time_[id].add(earlier_returns_[id], rate);
    // The cohort just sold has no credited rate of its own (Kubitza, Berdin and Gründl 2019, note 53).
    if (point.entry_year - point.age < company.year - 1) of_seasoned.add(earlier_returns_[id], rate);
  }
  figures.surrender_return_correlation = of_all.value();
  figures.seasoned_correlation = of_seasoned.value();
  figures.correlation_over_time = mean_correlation_over_time();
}

/// Kubitza, Berdin and Gründl (2019), note 56. Two years would always give 1 or -1.
Lane FurtherMetrics::mean_correlation_over_time() const {
  Lane sum = 0.0, count = 0.0;
  for (const ReturnCorrelation& of_point : over_time_) {
    if (of_point.pairs < 3) continue;
    const Lane value = of_point.value();
    sum += select(equal(value, value), value, 0.0);
    count += select(equal(value, value), 1.0, 0.0);
  }
  return ratio(sum, count);
}

/// Kubitza, Berdin and Gründl (2019): Table 2, notes 36 and 39, and Figure 15.
void FurtherMetrics::measure_as_the_study(const Company& company, const ShortcutWorld& world,
                                          Followed& figures) {
  const ShortcutLiabilities& shortcut = world.liabilities;
  const YieldCurve<Lane>& curve = *world.now.curve;
  Lane liabilities = 0.0, timed = 0.0, staying = 0.0;
  double opening = 0;
  for (const Cohort& cohort : company.book.cohorts) {
    if (!plan_.segments[cohort.segment].traits.has_policies) continue;
    shortcut.for_each_point(
        cohort, company.year, [&](std::size_t, const Lane& count, const PolicyInForce& policy) {
          if (policy.point.entry_year == 0) {
            staying += count;
            opening += policy.point.policies;
          }
          if (!plan_.has_shortcut) return;
          const int term = policy.years_left();
          const Lane liability =
              count * shortcut.value_of(policy, shortcut.assumed_lapse(cohort), curve.price.data());
          liabilities += liability;
          timed += duration_weight(term, liability, curve.spot[term]);
        });
  }
  figures.duration_to_maturity = ratio(timed, liabilities);
  figures.accumulated_surrenders = 1.0 - ratio(staying, Lane(opening));

  const Lane dividend = company.ledger[postings::dividends];
  figures.dividends_reinvested =
      company.year == 0 ? Lane(0.0) : figures.dividends_reinvested * (1.0 + last_short_rate_) + dividend;
  figures.dividends_to_equity = select(last_own_funds_ > 0.0, ratio(dividend, last_own_funds_), undefined);
  last_own_funds_ = company.position.own_funds;
  last_short_rate_ = curve.spot[1];
}

void FurtherMetrics::measure_book(const Company& company, const ShortcutWorld& world, Followed& figures) {
  const Book& book = company.book;
  const ShortcutLiabilities& shortcut = world.liabilities;
  if (plan_.has_shortcut) fill_duration_weights(*world.now.curve, duration_weights_);
  Lane surrender_value = 0.0, by_count = 0.0, term = 0.0, points = 0.0, guarantees = 0.0, credited = 0.0,
       timed = 0.0;
  in_force_.clear();
  for (const Cohort& cohort : book.cohorts) {
    if (cohort.earns != Earns::fund) surrender_value += cohort.cash_values * book.payout(cohort);
    by_count += cohort.policies(company.year) * cohort.guarantee;
    if (!plan_.segments[cohort.segment].traits.has_policies) continue;
    shortcut.for_each_point(
        cohort, company.year, [&](std::size_t point, const Lane& count, const PolicyInForce& policy) {
          in_force_.push_back(point);
          term += count * static_cast<double>(policy.years_left());
          const Lane present = select(count > 0.0, 1.0, 0.0);
          points += present;
          guarantees += present * cohort.guarantee;
          credited += present * cohort.credited;
          if (plan_.has_shortcut)
            timed +=
                count * shortcut.value_of(policy, shortcut.assumed_lapse(cohort), duration_weights_.data());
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
  figures.liability_duration = ratio(timed, company.position.best_estimate);
}

/// With L the market liability, l the lapse rate and e one point, the market return is
/// (L(l) - L(l + e) + (l + e) payout n v margin) / L(l), and the book return (l + e)(1 - payout): Kubitza,
/// Berdin and Gründl (2019), equations 19 and 22.
void FurtherMetrics::measure_surrender_returns(const Company& company, const ShortcutWorld& world) {
  constexpr double one_point = 0.01;
  const ShortcutLiabilities& shortcut = world.liabilities;
  const Lane margin = ratio(company.position.risk_margin, company.position.best_estimate, 0.0);
  const Lane* price = world.now.curve->price.data();
  for (const Cohort& cohort : company.book.cohorts) {
    const Lane assumed = shortcut.assumed_lapse(cohort), raised = min(assumed + one_point, 1.0),
               payout = company.book.payout(cohort);
    shortcut.for_each_point(
        cohort, company.year, [&](std::size_t point, const Lane&, const PolicyInForce& policy) {
          const Lane liability = (1.0 + margin) * shortcut.value_of(policy, assumed, price);
          const Lane gain = liability - (1.0 + margin) * shortcut.value_of(policy, raised, price) +
                            raised * payout * policy.cash_value * margin;
          returns_[point] = {ratio(liability, policy.cash_value), ratio(gain, liability),
                             raised * (1.0 - payout)};
          latest_returns_[point] = ratio(gain, liability, 0.0);
        });
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA
