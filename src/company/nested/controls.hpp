// Control variates: their weights, and a node's value once they are subtracted.
#pragma once

#include "company/nested/node.hpp"

namespace backbook::company {

/// Sums of products of the pairs' deviations from their node's mean, over its volume.
class ControlScatter {
 public:
  struct OfComponent {
    std::array<double, control_count * control_count> xx{};
    std::array<double, control_count> xy{};
  };
  std::vector<OfComponent> components;  ///< Empty until something is added.

  void add(const NodeSample& node);
  void add(const ControlScatter& other);
};

class ControlWeights {
 public:
  ControlWeights() = default;
  explicit ControlWeights(const ControlScatter& scatter);

  /// The components: the mean over the node's pairs, less the weighted controls.
  [[nodiscard]] std::vector<double> mean_of(const NodeSample& node) const;

 private:
  std::vector<std::vector<double>> weights_;  ///< By component.
};

/// Keeps of a node's pairs only their mean, or the means of so many interleaved groups.
NodeSample with_pairs_averaged(NodeSample node, std::size_t groups = 1);

}  // namespace backbook::company
