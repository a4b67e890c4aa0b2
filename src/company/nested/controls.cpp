#include "company/nested/controls.hpp"

#include "statistics/regression.hpp"

namespace backbook::company {

NodeSample with_pairs_averaged(NodeSample node, std::size_t groups) {
  const std::size_t pairs = node.pair_count(), components = node.certain.size();
  assert(groups <= pairs);
  std::vector<Controlled<double>> means(groups * components);
  for (std::size_t pair = 0; pair < pairs; ++pair) {
    const std::size_t group = pair % groups, members = (pairs + groups - 1 - group) / groups;
    for (std::size_t k = 0; k < components; ++k)
      means[group * components + k].add(1 / static_cast<double>(members), node.at(pair, k));
  }
  node.pairs = std::move(means);
  return node;
}

void ControlScatter::add(const NodeSample& node) {
  components.resize(node.certain.size());
  if (node.facts.volume <= 0) return;
  const NodeSample mean = with_pairs_averaged(node);
  for (std::size_t pair = 0; pair < node.pair_count(); ++pair) {
    for (std::size_t k = 0; k < components.size(); ++k) {
      Controlled<double> apart = node.at(pair, k), deviation;
      apart.add(-1, mean.at(0, k));
      deviation.add(1 / node.facts.volume, apart);
      for (std::size_t i = 0; i < control_count; ++i) {
        components[k].xy[i] += deviation.controls[i] * deviation.value;
        for (std::size_t j = 0; j < control_count; ++j)
          components[k].xx[i * control_count + j] += deviation.controls[i] * deviation.controls[j];
      }
    }
  }
}

void ControlScatter::add(const ControlScatter& other) {
  components.resize(std::max(components.size(), other.components.size()));
  for (std::size_t k = 0; k < other.components.size(); ++k) {
    for (std::size_t i = 0; i < components[k].xx.size(); ++i)
      components[k].xx[i] += other.components[k].xx[i];
    for (std::size_t i = 0; i < control_count; ++i) components[k].xy[i] += other.components[k].xy[i];
  }
}

ControlWeights::ControlWeights(const ControlScatter& scatter) {
  constexpr double rank_cut_off = 1e-8, rounding = 1e-20;
  for (const ControlScatter::OfComponent& sums : scatter.components)
    weights_.push_back(least_squares(sums.xx, sums.xy, rank_cut_off, rounding));
}

std::vector<double> ControlWeights::mean_of(const NodeSample& node) const {
  const NodeSample mean = with_pairs_averaged(node);
  std::vector<double> components;
  for (std::size_t k = 0; k < weights_.size(); ++k) {
    double& value = components.emplace_back(mean.at(0, k).value);
    for (std::size_t i = 0; i < control_count; ++i) value -= weights_[k][i] * mean.at(0, k).controls[i];
  }
  return components;
}

}  // namespace backbook::company
