// Metrics that the year step does not need, measured on request after each year-end. For kernels only.
#pragma once

#include "participating/year/insurer.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {

class FurtherMetrics {
 public:
  explicit FurtherMetrics(const Plan& plan);

  /// Call it for every year from 0. The insurer must keep accounts by cohort.
  void measure(Insurer& insurer, const MarketYear& market);

  /// A cohort's market surrender return at the year-end before the one measured last.
  [[nodiscard]] const Lane& earlier_surrender_return(std::size_t cohort) const {
    return earlier_returns_[cohort];
  }

 private:
  void measure_lapses(Insurer& insurer);
  void measure_book(Insurer& insurer);
  void measure_surrender_returns(Insurer& insurer);

  const Plan& plan_;
  Lane followed_policies_ = 0.0, followed_lapses_ = 0.0, last_cash_values_ = 0.0;
  std::vector<std::size_t> in_force_;  ///< At the last year-end.
  std::vector<Lane> returns_, earlier_returns_, duration_weights_;
};

}  // namespace backbook::participating::inline BACKBOOK_ISA
