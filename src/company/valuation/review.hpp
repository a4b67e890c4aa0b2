// A valuation that is dated before the Solvency II review, under the rules that the review brings.
#pragma once

#include "engine/scenario.hpp"
#include "engine/simulate.hpp"

namespace backbook::company {

inline constexpr Breakdown by_rules{"review.csv", "rules"};

struct ReviewOutlook {
  Results figures;  ///< The leading ones under each edition. None if the new rules refuse the scenario.
  std::string account;
};

/// Whether it is a valuation under the rules of its date, and those are to be revised.
bool precedes_review(const Scenario& scenario);

/// Values the company once more, on the same paths.
ReviewOutlook under_revised_rules(const Scenario& scenario, const Results& results,
                                  const Execution& execution);

}  // namespace backbook::company
