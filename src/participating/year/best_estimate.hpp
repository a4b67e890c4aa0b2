// The projection's value of the liabilities: a shortcut that extends the last lapse rates and forecasts
// participation from its past, and the life charges on that basis. For kernels only.
#pragma once

#include "participating/year/book.hpp"
#include "solvency/interest_stress.hpp"
#include "solvency/standard_formula.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {

struct LiabilityValue {
  Lane best_estimate = 0.0, if_up = 0.0, if_down = 0.0;
  Lane lapse_up = 0.0, lapse_down = 0.0, mass_lapse = 0.0;  ///< Charges before reinsurance.
  solvency::LifeCharges<Lane> life;                         ///< All but the lapse charge.
};

/// Also fills in each cohort's best estimate, if the book keeps accounts by cohort.
LiabilityValue value_liabilities(Book& book, const solvency::StressedCurves<Lane>& curves,
                                 const Lane& policies);

/// How one cohort's policies are valued.
struct Basis {
  const Lane* price;  ///< P(0..m).
  Lane lapse;
  LifeStress stress;
  bool guarantee_only = false;
  bool benefits_only = false;  ///< Future premiums still build up cash values, but are not deducted.
  /// If set, they replace `price` as the weights of a payment as year j opens, at_start[j - 1], and as it
  /// ends, at_end[j]. That turns the value into a duration or a run-off sum.
  const Lane *at_start = nullptr, *at_end = nullptr;
};

/// The lapse rate that each cohort is assumed to keep.
class AssumedLapses {
 public:
  AssumedLapses(const Book& book, const Lane& policies);
  BACKBOOK_INLINE Lane operator()(const Cohort& cohort) const { return portfolio_ ? mean_ : cohort.lapse; }

 private:
  bool portfolio_;
  Lane mean_ = 0.0;
};

/// The best estimate of one policy, with all that a company's book may add.
Lane policy_value(const Book& book, const Cohort& cohort, const Basis& basis);

/// Its sum over the book, at the assumed lapse rates.
Lane book_value_on(const Book& book, Basis basis, const Lane& policies);

}  // namespace backbook::participating::inline BACKBOOK_ISA
