// A node is one real-world path at one year-end. This is what plain code knows of one.
#pragma once

#include <array>
#include <string>

#include "company/valuation/components.hpp"

namespace backbook::company {

inline constexpr std::size_t control_count = 4;

/// A component on an inner path, with its control variates: the leakage, the deflators' deviations, and the
/// deflated gains of the pools and of the units. Each of those has the expectation 0.
template <class Number>
struct Controlled {
  Number value = 0.0;
  std::array<Number, control_count> controls{0.0, 0.0, 0.0, 0.0};

  void add(const Number& weight, const Controlled& other) {
    value += weight * other.value;
    for (std::size_t i = 0; i < control_count; ++i) controls[i] += weight * other.controls[i];
  }
};

/// The variables that the regression reads beside the certainty equivalent. Amounts are over the volume.
template <class Number>
struct NodeState {
  /// The 10-year rate comes first.
  std::array<Number, 8> general;
  std::array<Number, 4 * pool_kinds> of_pools;
  /// The units, powers of their growth so far, and the swaps.
  std::array<Number, 5> of_funds_and_swaps;
};

struct NodeFacts {
  KnownFigures<double> known{};
  double volume = 0;  ///< The size of the book; 0 once it has ended.
  double dividend = 0;
  NodeState<double> state{};
};

struct NodeSample {
  NodeFacts facts;
  std::vector<double> certain;  ///< The components in the certainty-equivalent scenario.
  /// By antithetic pair and then by component: the pair's mean.
  std::vector<Controlled<double>> pairs;

  [[nodiscard]] std::size_t pair_count() const { return pairs.size() / certain.size(); }
  [[nodiscard]] const Controlled<double>& at(std::size_t pair, std::size_t component) const {
    return pairs[pair * certain.size() + component];
  }
};

struct ValuedNode {
  KnownFigures<double> known{};
  double certainty_equivalent = 0, dividend = 0;
  std::vector<double> components;

  ValuedNode() = default;
  ValuedNode(const NodeSample& sample, std::vector<double> found)
      : known(sample.facts.known),
        certainty_equivalent(known.assets_market - sample.certain[component::net_assets] -
                             known.surplus_funds),
        dividend(sample.facts.dividend),
        components(std::move(found)) {}

  /// Own funds, the SCR and the solvency ratio.
  using Headline = std::array<double, 3>;
  enum Figure : std::size_t { own_funds, scr, solvency_ratio };
  static constexpr std::array<std::string_view, 3> figure_names{"own_funds", "scr", "solvency_ratio"};

  [[nodiscard]] Headline headline(const SolvencySettings& settings) const {
    Position<double> position;
    appraise<double>(settings, components, known, position);
    return {position.own_funds, position.capital.scr, position.solvency_ratio()};
  }
};

/// By year and then by path. Year 0 has one node, which all paths share.
using NodeTable = std::vector<std::vector<ValuedNode>>;

}  // namespace backbook::company
