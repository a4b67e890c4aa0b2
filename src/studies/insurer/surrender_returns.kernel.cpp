#include "studies/insurer/surrender_returns.hpp"

namespace backbook::company::studies::inline BACKBOOK_ISA {

/// With L the market liability, l the lapse rate and e one point, the market return is
/// (L(l) - L(l + e) + (l + e) payout n v margin) / L(l), and the book return (l + e)(1 - payout): Kubitza,
/// Berdin and Gründl (2019), equations 19 and 22.
void SurrenderReturns::measure(const Company& company, const Shortcut& shortcut,
                               const YieldCurve<Lane>& curve, const CohortWatcher& cohorts) {
  latest_.swap(earlier_);
  if (company.year == 0 && settings_of_study(plan_).study_metrics) over_time_.assign(plan_.points.size(), {});
  if (company.year > 0) correlate(company, cohorts);

  constexpr double one_point = 0.01;
  const ShortcutLiabilities& liabilities = shortcut.liabilities;
  const Lane margin = ratio(shortcut.position.risk_margin, shortcut.position.best_estimate, 0.0);
  const Lane* price = curve.price.data();
  in_force_.clear();
  for (const Cohort& cohort : company.book.cohorts) {
    const Lane assumed = liabilities.assumed_lapse(cohort), raised = min(assumed + one_point, 1.0),
               payout = company.book.payout(cohort);
    liabilities.for_each_point(
        cohort, company.year, [&](std::size_t point, const Lane&, const PolicyInForce& policy) {
          const Lane liability = (1.0 + margin) * liabilities.value_of(policy, assumed, price);
          const Lane gain = liability - (1.0 + margin) * liabilities.value_of(policy, raised, price) +
                            raised * payout * policy.cash_value * margin;
          returns_[point] = {ratio(liability, policy.cash_value), ratio(gain, liability),
                             raised * (1.0 - payout)};
          latest_[point] = ratio(gain, liability, 0.0);
          in_force_.push_back(point);
        });
  }
}

void SurrenderReturns::correlate(const Company& company, const CohortWatcher& cohorts) {
  ReturnCorrelation of_all, of_seasoned;
  for (const std::size_t id : in_force_) {
    const ModelPoint& point = plan_.points[id];
    const Lane rate = company.book.lapse_rate(*cohorts.closing(point.group), company.year);
    of_all.add(earlier_[id], rate);
    if (over_time_.empty()) continue;
    over_time_[id].add(earlier_[id], rate);
    // The cohort just sold has no credited rate of its own (Kubitza, Berdin and Gründl 2019, note 53).
    if (point.entry_year - point.age < company.year - 1) of_seasoned.add(earlier_[id], rate);
  }
  across_cohorts = of_all.value();
  across_seasoned_cohorts = of_seasoned.value();
}

/// Kubitza, Berdin and Gründl (2019), note 56. Two years would always give 1 or -1.
Lane SurrenderReturns::mean_correlation_over_time() const {
  Lane sum = 0.0, count = 0.0;
  for (const ReturnCorrelation& of_point : over_time_) {
    if (of_point.pairs < 3) continue;
    const Lane value = of_point.value();
    sum += select(equal(value, value), value, 0.0);
    count += select(equal(value, value), 1.0, 0.0);
  }
  return ratio(sum, count);
}

Lane SurrenderReturns::share_of_costly_cohorts() const {
  Lane costly = 0.0;
  for (const std::size_t id : in_force_) costly += select(latest_[id] < 0.0, 1.0, 0.0);
  return ratio(costly, static_cast<double>(in_force_.size()));
}

}  // namespace backbook::company::studies::inline BACKBOOK_ISA
