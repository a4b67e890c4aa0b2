// The annuities that maturities buy make a cohort for each year of purchase. Those of one segment and
// guarantee are credited alike and never lapse, so a valuation carries them as one pool, which is exact. For
// kernels only.
#pragma once

#include <map>

#include "company/policies/book.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// The pools' schedules, for one run at a time. Each holds what is due on each path: in `a` over the pool's
/// growth, and in `b` over its growth by the guarantee alone.
class AnnuityPools {
 public:
  /// Starts a run, which ends in `last_year`.
  void reset(int last_year) { last_year_ = last_year; }
  /// Adds annuities to their pool among the cohorts, or starts it. The year's flows must be over.
  void add(const Cohort& annuities, int year, const Plan& plan, std::vector<Cohort>& cohorts);

 private:
  Cohort& open_pool(const Cohort& annuities, int year, const Group& group, std::vector<Cohort>& cohorts);

  int last_year_ = 0;
  std::map<std::size_t, Schedule<Lane>> schedules_;  ///< By the pool's group.
};

}  // namespace backbook::company::inline BACKBOOK_ISA
