#include "company/nested/proxy.hpp"

#include <map>

namespace backbook::company {
namespace {

/// What the main shocks tell of a component in the certainty-equivalent scenario: itself, or its like with
/// the volatility adjustment, or nothing.
double known_part(const CertainNode& node, std::size_t of_component) {
  static const Risks risks;
  const std::size_t like = of_component % component::count();
  const auto is_of = [&](solvency::ModuleId risk) {
    return component::run_of(like) == component::net_loss(risk);
  };
  const bool has_like = like < component::first_loss || is_of(risks.lapse_up) || is_of(risks.lapse_down) ||
                        is_of(risks.mass_lapse);
  return is_main(of_component) || has_like ? node.certain[like] : 0;
}

}  // namespace

void ObservedNode::add(const CertainNode& same, Scope scope, std::span<const double> more,
                       double more_pairs) {
  if (!has_every_shock) node = same;
  has_every_shock = has_every_shock || scope == Scope::every_shock;
  means.resize(more.size());
  pairs.resize(more.size());
  for (std::size_t k = 0; k < more.size(); ++k) {
    if (std::isnan(more[k]) || (scope == Scope::main_shocks && !is_main(k))) continue;
    pairs[k] += more_pairs;
    means[k] += (more[k] - means[k]) * (more_pairs / pairs[k]);
  }
}

Proxy::Proxy(std::vector<const ObservedNode*> observed, int year) : year_(year) {
  std::erase_if(observed, [](const ObservedNode* each) { return each->node.facts.volume <= 0; });
  if (observed.empty()) return;
  std::vector<double> sample(observed.size());
  for (std::size_t v = 0; v < observed[0]->node.facts.state.size(); ++v) {
    for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = observed[i]->node.facts.state[v];
    standardise_.emplace_back(sample);
  }
  RidgeRegression::Rows columns;
  for (const ObservedNode* each : observed) columns.push_back(columns_of(each->node));
  add_parts(observed, columns, [](const ObservedNode& each, std::size_t k) {
    return std::pair(each.means[k] - each.node.certain[k], each.pairs[k]);
  });
  add_parts(observed, columns, [](const ObservedNode& each, std::size_t k) {
    return std::pair(each.node.certain[k] - known_part(each.node, k), each.has_every_shock ? 1.0 : 0.0);
  });
}

/// Components with the same weights are fitted together.
void Proxy::add_parts(std::span<const ObservedNode* const> nodes, const RidgeRegression::Rows& columns,
                      Response response) {
  std::map<std::vector<double>, std::vector<std::size_t>> by_weights;
  for (std::size_t k = 0; k < nodes[0]->means.size(); ++k) {
    std::vector<double> weights;
    bool is_zero = true;
    for (const ObservedNode* node : nodes) {
      const auto [value, weight] = response(*node, k);
      weights.push_back(weight);
      is_zero = is_zero && (value == 0 || weight == 0);
    }
    if (!is_zero) by_weights[weights].push_back(k);
  }
  for (const auto& [of_all, components] : by_weights) {
    RidgeRegression::Rows rows, responses;
    std::vector<double> weights;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (of_all[i] == 0) continue;
      rows.push_back(columns[i]);
      weights.push_back(of_all[i]);
      std::vector<double>& own = responses.emplace_back();
      for (const std::size_t k : components)
        own.push_back(response(*nodes[i], k).first / nodes[i]->node.facts.volume);
    }
    parts_.push_back({components, RidgeRegression(rows, responses, weights)});
  }
}

std::vector<double> Proxy::columns_of(const CertainNode& node) const {
  std::vector<double> columns;
  for (std::size_t k = 0; k < component::count(); ++k) {
    if (is_main(k)) columns.push_back(node.certain[k] / node.facts.volume);
  }
  // The inverse hyperbolic sine keeps a node that lies far out from ruling the products.
  NodeState<double> state{};
  for (std::size_t i = 0; i < state.size(); ++i) state[i] = std::asinh(standardise_[i](node.facts.state[i]));
  const double rate = state[0];
  for (std::size_t i = 0; i < state.size(); ++i) {
    columns.push_back(state[i]);
    for (std::size_t j = 0; j <= (i < general_variables ? i : 0); ++j) columns.push_back(state[i] * state[j]);
  }
  columns.insert(columns.end(), {power(rate, 3), power(rate, 4)});
  for (int ago = 1; ago <= earlier_years; ++ago) {
    const double is_of_then = node.facts.known.year == year_ - ago ? 1 : 0;
    columns.insert(columns.end(), {is_of_then, is_of_then * rate});
  }
  return columns;
}

std::vector<double> Proxy::components_of(const CertainNode& node) const {
  std::vector<double> components;
  for (std::size_t k = 0; k < node.certain.size(); ++k) components.push_back(known_part(node, k));
  if (parts_.empty() || node.facts.volume <= 0) return components;
  const std::vector<double> columns = columns_of(node);
  for (const Part& part : parts_) {
    const std::vector<double> lacking = part.regression.predict(columns);
    for (std::size_t i = 0; i < lacking.size(); ++i) {
      const std::size_t k = part.components[i];
      const bool misses_the_node = is_main(k) && k >= component::first_loss && node.certain[k] == 0;
      if (!misses_the_node) components[k] += node.facts.volume * lacking[i];
    }
  }
  return components;
}

}  // namespace backbook::company
