// All that a nested run finds before its own pass over the paths.
#pragma once

#include "company/nested/check.hpp"
#include "company/nested/design.hpp"
#include "engine/simulate.hpp"

namespace backbook::company {

struct NestedFit {
  const NestedDesign& design;

  NodeTable nodes;  ///< Of the design's valued paths.
  std::vector<CheckSet> check;
  /// By year, the solvency ratio's largest standard error where all nodes have one: in year 0, and on few
  /// paths.
  std::vector<double> inner_errors;

  enum class Years { all, opening };

  /// Goes year by year, as each year's dividends follow from the figures of the year before.
  NestedFit(const NestedDesign& of_run, const Execution& execution, Years years = Years::all);
};

}  // namespace backbook::company
