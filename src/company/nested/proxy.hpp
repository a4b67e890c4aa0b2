// What a node's certainty equivalent lacks, as a function of its state. docs/methods/nested-method.md lists
// the columns.
#pragma once

#include "company/nested/node.hpp"
#include "statistics/regression.hpp"

namespace backbook::company {

/// A node that has had inner paths.
struct ObservedNode {
  CertainNode node;
  bool has_every_shock = false;
  std::vector<double> means, pairs;  ///< By component.

  /// Takes in the means of so many more pairs, which are not numbers where the run was left out.
  void add(const CertainNode& same, Scope scope, std::span<const double> more, double more_pairs);
};

class Proxy {
 public:
  static constexpr int earlier_years = 2;

  /// Fits (Y - C) / S: the components' mean over inner paths less their certainty equivalent, over the
  /// node's volume. It is for the nodes of this year, which those of earlier years help.
  Proxy(std::vector<const ObservedNode*> observed, int year);

  /// C + S times the fit. Where the main shocks do not give C, that is fitted too.
  [[nodiscard]] std::vector<double> components_of(const CertainNode& node) const;

 private:
  struct Part {
    std::vector<std::size_t> components;
    RidgeRegression regression;
  };
  /// A response's value at a node, and its weight there.
  using Response = std::pair<double, double> (*)(const ObservedNode&, std::size_t component);

  [[nodiscard]] std::vector<double> columns_of(const CertainNode& node) const;
  void add_parts(std::span<const ObservedNode* const> nodes, const RidgeRegression::Rows& columns,
                 Response response);

  int year_;
  std::vector<Standardiser> standardise_;  ///< By variable of the state.
  std::vector<Part> parts_;                ///< They add up. There is none if no node has a policy left.
};

}  // namespace backbook::company
