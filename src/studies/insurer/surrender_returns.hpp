// What the insurer gains from more surrenders of each cohort, and how that goes with its lapses. For kernels
// only.
#pragma once

#include "studies/insurer/correlation.hpp"
#include "studies/insurer/shortcut.hpp"

namespace backbook::company::studies::inline BACKBOOK_ISA {

class SurrenderReturns {
 public:
  struct OfPoint {
    Lane market_liability_per_unit = undefined, at_market = undefined, at_book = undefined;
  };

  /// Correlations of the year's lapse rates with last year-end's market returns.
  Lane across_cohorts = 0.0, across_seasoned_cohorts = 0.0;

  explicit SurrenderReturns(const Plan& plan)
      : plan_(plan), returns_(plan.points.size()), latest_(plan.points.size(), 0.0), earlier_(latest_) {}

  /// Call it for every year from 0, once `shortcut` has valued and `cohorts` has watched that year.
  void measure(const Company& company, const Shortcut& shortcut, const YieldCurve<Lane>& curve,
               const CohortWatcher& cohorts);

  /// The point must be in force.
  [[nodiscard]] const OfPoint& of(std::size_t point) const { return returns_[point]; }
  /// The market return at the year-end before the one measured last; 0 where it is not defined.
  [[nodiscard]] Lane earlier(std::size_t point) const { return earlier_[point]; }
  [[nodiscard]] Lane mean_correlation_over_time() const;
  [[nodiscard]] Lane share_of_costly_cohorts() const;

 private:
  void correlate(const Company& company, const CohortWatcher& cohorts);

  const Plan& plan_;
  std::vector<std::size_t> in_force_;  ///< The points at the last year-end.
  std::vector<OfPoint> returns_;
  std::vector<Lane> latest_, earlier_;
  std::vector<ReturnCorrelation> over_time_;  ///< By point, for the study's metrics.
};

}  // namespace backbook::company::studies::inline BACKBOOK_ISA
