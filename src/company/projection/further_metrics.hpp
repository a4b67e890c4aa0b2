// What a projection follows beside the company, and the metrics that are measured on request. For kernels
// only.
#pragma once

#include "company/projection/real_world.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// The `f` of a metric's formula.
struct Followed {
  const Position<Lane>* position = nullptr;
  Lane breach = 0.0, liquidity_need = 0.0;

  Lane asset_duration = 0.0, surrender_value_to_liquid_assets = 0.0, surrender_value_to_premiums = 0.0,
       guarantee_per_policy = 0.0, guarantee_per_cohort = 0.0, crediting_per_cohort = 0.0,
       remaining_term = 0.0, surrendered_since = 0.0;

  /// The first group, which every projection follows. Call it for every year from 0.
  void follow(const Company& company, const Position<Lane>& valued);
};

using MetricFormula = Lane (*)(const Company&, const Followed&);

/// In the order of `company_metrics`.
std::vector<MetricFormula> metric_formulas(const Rules& rules);

class FurtherMetrics {
 public:
  explicit FurtherMetrics(const Plan& plan) : plan_(plan), duration_weights_(plan.longest_bond + 1, 0.0) {}

  /// Call it for every year from 0, after `cohorts` has watched that year.
  void measure(const Company& company, const RealWorld& world, const CohortWatcher& cohorts,
               Followed& figures);

 private:
  void measure_lapses(const Company& company, const CohortWatcher& cohorts, Followed& figures);
  void measure_book(const Company& company, Followed& figures) const;
  Lane asset_duration(const Company& company, const RealWorld& world);

  const Plan& plan_;
  Lane followed_policies_ = 0.0, followed_lapses_ = 0.0;
  std::vector<Lane> duration_weights_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
