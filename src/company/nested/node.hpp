// A node is one real-world path at one year-end. This is what plain code knows of one.
#pragma once

#include <array>
#include <string>

#include "company/valuation/accuracy.hpp"

namespace backbook::company {

/// The variables that the regression reads beside the certainty equivalent: the general ones, which start
/// with the 10-year rate, then five of the funds and swaps, six of the rules, and four for each kind of pool.
inline constexpr std::size_t general_variables = 8, first_of_pools = general_variables + 5 + 6;
template <class Number>
using NodeState = std::array<Number, first_of_pools + 4 * pool_kinds>;

struct NodeFacts {
  KnownFigures<double> known{};
  double volume = 0;  ///< The size of the book; 0 once it has ended.
  double dividend = 0;
  NodeState<double> state{};
};

struct CertainNode {
  NodeFacts facts;
  /// The components in the certainty-equivalent scenario. Only those of its scope count.
  std::vector<double> certain;
};

struct NodeSample {
  CertainNode node;
  RawPairs pairs;
};

struct ValuedNode {
  KnownFigures<double> known{};
  double certainty_equivalent = 0, dividend = 0;
  std::vector<double> components;

  ValuedNode() = default;
  ValuedNode(const CertainNode& sample, std::vector<double> found)
      : known(sample.facts.known),
        certainty_equivalent(known.assets_market - sample.certain[component::net_assets] -
                             known.surplus_funds),
        dividend(sample.facts.dividend),
        components(std::move(found)) {}

  [[nodiscard]] Headline headline(const SolvencySettings& settings) const {
    return Appraiser{settings, known, components.size()}(components);
  }
};

/// By year and then by path. Year 0 has one node, which all paths share.
using NodeTable = std::vector<std::vector<ValuedNode>>;

}  // namespace backbook::company
