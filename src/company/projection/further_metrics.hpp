// What a projection follows beside the company, and the metrics that are measured on request. For kernels
// only.
#pragma once

#include "company/projection/cohort_watcher.hpp"
#include "company/projection/correlation.hpp"
#include "company/valuation/shortcut.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// The `f` of a metric's formula.
struct Followed {
  Lane breach = 0.0;
  Lane paid_from_negative_equity = 0.0;  ///< 1 once a dividend has left book equity below 0.
  Lane asset_duration = 0.0, liability_duration = 0.0, surrender_value_to_liquid_assets = 0.0,
       surrender_value_to_premiums = 0.0, guarantee_per_policy = 0.0, guarantee_per_cohort = 0.0,
       crediting_per_cohort = 0.0, remaining_term = 0.0, forecast_intercept = 0.0, forecast_slope = 0.0,
       surrendered_since = 0.0, surrender_return_correlation = 0.0;
  Lane duration_to_maturity = 0.0, accumulated_surrenders = 0.0, seasoned_correlation = 0.0,
       dividends_reinvested = 0.0, dividends_to_equity = 0.0, correlation_over_time = 0.0,
       costly_cohorts = 0.0;

  /// The first two, which every projection follows. Call it for every year from 0.
  void follow(const Company& company);
};

using MetricFormula = Lane (*)(const Company&, const Followed&);

/// In the order of `company_metrics`.
std::vector<MetricFormula> metric_formulas(const Rules& rules);

class FurtherMetrics {
 public:
  /// One model point's, while it is in force.
  struct SurrenderReturns {
    Lane market_liability_per_unit, at_market, at_book;
  };

  explicit FurtherMetrics(const Plan& plan);

  /// Call it for every year from 0, after `cohorts` has watched that year.
  void measure(const Company& company, const ShortcutWorld& world, const CohortWatcher& cohorts,
               Followed& figures);

  [[nodiscard]] const SurrenderReturns& returns(std::size_t point) const { return returns_[point]; }
  /// The market surrender return at the year-end before the one measured last; 0 where it is not defined.
  [[nodiscard]] Lane earlier_return(std::size_t point) const { return earlier_returns_[point]; }

 private:
  void measure_lapses(const Company& company, const CohortWatcher& cohorts, Followed& figures);
  [[nodiscard]] Lane mean_correlation_over_time() const;
  void measure_as_the_study(const Company& company, const ShortcutWorld& world, Followed& figures);
  void measure_book(const Company& company, const ShortcutWorld& world, Followed& figures);
  void measure_surrender_returns(const Company& company, const ShortcutWorld& world);

  const Plan& plan_;
  Lane followed_policies_ = 0.0, followed_lapses_ = 0.0, last_own_funds_ = 0.0, last_short_rate_ = 0.0;
  std::vector<std::size_t> in_force_;  ///< The points at the last year-end.
  std::vector<SurrenderReturns> returns_;
  std::vector<ReturnCorrelation> over_time_;  ///< By point, for the study's metrics.
  std::vector<Lane> latest_returns_, earlier_returns_, duration_weights_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
