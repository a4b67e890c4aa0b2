// What a node's certainty equivalent lacks, as a function of its state. docs/methods/nested-method.md lists
// the columns.
#pragma once

#include "company/nested/controls.hpp"
#include "statistics/regression.hpp"

namespace backbook::company {

class Proxy {
 public:
  /// Fits (Y - C) / S: the components' mean over inner paths less their certainty equivalent, over the
  /// node's volume.
  Proxy(std::span<const NodeSample> nodes, const ControlWeights& weights);

  /// C + S times the fit.
  [[nodiscard]] std::vector<double> components_of(const NodeSample& node) const;

 private:
  [[nodiscard]] std::vector<double> columns_of(const NodeSample& node) const;

  NodeState<Standardiser> standardise_;
  std::optional<RidgeRegression> regression_;  ///< None if no node has a policy left.
};

}  // namespace backbook::company
