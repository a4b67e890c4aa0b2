// All that a nested run finds before its own pass over the paths.
#pragma once

#include "company/nested/check.hpp"
#include "company/nested/design.hpp"
#include "company/nested/proxy.hpp"
#include "engine/simulate.hpp"

namespace backbook::company {

struct NestedFit {
  const NestedDesign& design;
  const std::atomic<bool>* interrupt = nullptr;

  NodeTable nodes;                      ///< Of the design's kept paths.
  std::vector<ControlWeights> weights;  ///< By year.
  std::vector<Proxy> proxies;           ///< From year 1, unless the method is direct.
  std::vector<CheckSet> check;
  /// By year, the solvency ratio's largest standard error where all nodes have one: in year 0, and on few
  /// paths.
  std::vector<double> inner_errors;

  enum class Years { all, opening };

  /// Goes year by year, as each year's dividends follow from the figures of the year before.
  NestedFit(const NestedDesign& of_run, const Execution& execution, Years years = Years::all);

  [[nodiscard]] std::size_t pairs_of_each_node() const {
    return design.method == NestedMethod::direct ? design.inner_paths / 2 : 0;
  }
  [[nodiscard]] ValuedNode value(int year, const NodeSample& node) const {
    return {node, design.method == NestedMethod::direct ? weights[year].mean_of(node)
                                                        : proxies[year - 1].components_of(node)};
  }
};

}  // namespace backbook::company
