#include "company/nested/proxy.hpp"

namespace backbook::company {

Proxy::Proxy(std::span<const NodeSample> nodes, const ControlWeights& weights) {
  std::vector<const NodeSample*> in_force;
  for (const NodeSample& node : nodes) {
    if (node.facts.volume > 0) in_force.push_back(&node);
  }
  if (in_force.empty()) return;
  const auto settle = [&](auto& standardisers, auto variables) {
    std::vector<double> sample(in_force.size());
    for (std::size_t v = 0; v < standardisers.size(); ++v) {
      for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = (in_force[i]->facts.state.*variables)[v];
      standardisers[v] = Standardiser(sample);
    }
  };
  settle(standardise_.general, &NodeState<double>::general);
  settle(standardise_.of_pools, &NodeState<double>::of_pools);
  settle(standardise_.of_funds_and_swaps, &NodeState<double>::of_funds_and_swaps);

  RidgeRegression::Rows columns, responses;
  for (const NodeSample* node : in_force) {
    columns.push_back(columns_of(*node));
    std::vector<double>& lacking = responses.emplace_back(weights.mean_of(*node));
    for (std::size_t k = 0; k < lacking.size(); ++k)
      lacking[k] = (lacking[k] - node->certain[k]) / node->facts.volume;
  }
  regression_.emplace(columns, responses);
}

std::vector<double> Proxy::columns_of(const NodeSample& node) const {
  std::vector<double> columns;
  for (const double certain : node.certain) columns.push_back(certain / node.facts.volume);
  auto general = node.facts.state.general;
  for (std::size_t i = 0; i < general.size(); ++i) {
    columns.push_back(general[i] = standardise_.general[i](general[i]));
    for (std::size_t j = 0; j <= i; ++j) columns.push_back(general[i] * general[j]);
  }
  const double rate = general[0];
  columns.insert(columns.end(), {power(rate, 3), power(rate, 4)});
  const auto add_with_rate = [&](const auto& standardisers, const auto& variables) {
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const double variable = standardisers[i](variables[i]);
      columns.insert(columns.end(), {variable, variable * rate});
    }
  };
  add_with_rate(standardise_.of_pools, node.facts.state.of_pools);
  add_with_rate(standardise_.of_funds_and_swaps, node.facts.state.of_funds_and_swaps);
  return columns;
}

std::vector<double> Proxy::components_of(const NodeSample& node) const {
  std::vector<double> components = node.certain;
  if (!regression_ || node.facts.volume <= 0) return components;
  const std::vector<double> lacking = regression_->predict(columns_of(node));
  for (std::size_t k = 0; k < components.size(); ++k) {
    const bool misses_the_node = k % component::count() >= component::first_loss && node.certain[k] == 0;
    if (!misses_the_node) components[k] += node.facts.volume * lacking[k];
  }
  return components;
}

}  // namespace backbook::company
