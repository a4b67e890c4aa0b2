// Which figure of which year goes to which row of a block.
#pragma once

#include "engine/model.hpp"
#include "participating/metrics.hpp"
#include "participating/plan.hpp"

namespace backbook::participating {

struct Recording {
  struct Entry {
    std::size_t row;
    std::size_t metric;     ///< Its place in `insurer_metrics` or `cohort_metrics`.
    std::size_t owner = 0;  ///< The cohort or segment.
  };
  struct Year {
    std::vector<Entry> insurer, cohorts, segments;
    /// Five ingredients each: x, y, xx, yy and xy, for last year-end's surrender return x and the lapse rate
    /// y.
    std::vector<Entry> correlations;
  };

  Layout layout;
  std::vector<Year> years;
  std::size_t negative_equity_row = 0;  ///< For a note alone.
};

Recording plan_recording(const Plan& plan);

/// The figures of the layout, from the means of its ingredients.
std::vector<double> correlations_from(const std::vector<double>& means);

bool is_shown(const Plan& plan, Shown shown);

}  // namespace backbook::participating
