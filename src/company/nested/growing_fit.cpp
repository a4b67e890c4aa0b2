#include "company/nested/growing_fit.hpp"

namespace backbook::company {
namespace {

/// A fit learns most from the nodes that lie far out. So the paths are taken by turns from the ends of a few
/// rankings, the weakest companies twice as often, and from their own order.
std::vector<std::uint64_t> in_order_of_need(std::span<const CertainNode> nodes) {
  const auto ranked_by = [&](const auto& figure) {
    std::vector<std::uint64_t> paths = first_paths(nodes.size());
    std::ranges::stable_sort(paths, {}, [&](std::uint64_t path) { return figure(nodes[path]); });
    return paths;
  };
  const auto share_of = [](std::size_t component) {
    return
        [component](const CertainNode& node) { return ratio(node.certain[component], node.facts.volume, 0); };
  };
  std::vector<std::vector<std::uint64_t>> rankings;
  for (const std::vector<std::uint64_t>& paths :
       {ranked_by(share_of(component::net_assets)), ranked_by(share_of(component::discretionary_benefits)),
        ranked_by([](const CertainNode& node) { return node.facts.state[0]; })})
    rankings.insert(rankings.end(), {paths, {paths.rbegin(), paths.rend()}, first_paths(nodes.size())});
  rankings.insert(rankings.end(), {rankings[0], first_paths(nodes.size())});

  std::vector<std::uint64_t> order;
  std::vector<bool> is_taken(nodes.size());
  std::vector<std::size_t> next(rankings.size());
  for (std::size_t turn = 0; order.size() < nodes.size(); turn = (turn + 1) % rankings.size()) {
    while (is_taken[rankings[turn][next[turn]]]) ++next[turn];
    is_taken[order.emplace_back(rankings[turn][next[turn]])] = true;
  }
  return order;
}

}  // namespace

std::vector<ValuedNode> GrowingFit::value(YearEndNodes& year_end, const Execution& execution) {
  ++year_;
  observed_.erase(observed_.begin(), observed_.lower_bound({year_ - Proxy::earlier_years, 0}));
  std::vector<CertainNode> all;
  for (NodeSample& sample : year_end.sample_paths(first_paths(design_.valued_paths()), Scope::main_shocks, {},
                                                  execution.part(0, 0.6)))
    all.push_back(std::move(sample.node));
  observe(year_end, std::span(all).first(design_.fitting_paths), execution.part(0.6, 0.4));
  const Proxy proxy = proxy_on(0, 1);
  std::vector<ValuedNode> fitted;
  fitted.reserve(all.size());
  for (const CertainNode& node : all) fitted.emplace_back(node, proxy.components_of(node));
  return fitted;
}

/// In rounds of a few nodes each, until there is little doubt or every size that the user stated is reached.
void GrowingFit::observe(YearEndNodes& year_end, std::span<const CertainNode> candidates,
                         const Execution& execution) {
  constexpr std::size_t round_nodes = 192, usual_most_rounds = 16, rounds_of_first_year = 3;
  const std::vector<std::uint64_t> order = in_order_of_need(candidates);
  const std::size_t cycle = (order.size() + round_nodes - 1) / round_nodes;
  // Once all have had a round, the half that is most needed gets the rest.
  const auto paths_of = [&](std::size_t round) {
    const std::size_t first = round % (round < cycle ? cycle : (cycle + 1) / 2) * round_nodes;
    return std::span(order).subspan(first, std::min(round_nodes, order.size() - first));
  };
  std::size_t pairs = nested_.inner_paths.value_or(4) / 2;
  observe_first(year_end, paths_of(0), pairs, execution.part(0, 0.25));

  // The rest of the tolerance is for what the columns cannot fit, and for the check's own noise.
  const double goal = nested_.check.tolerance / 3;
  Effort effort;
  if (!nested_.inner_paths) {
    // Taking a node up costs about as much as four pairs, so noisy nodes get more at once.
    effort = experience_.variance.best_effort();
    pairs =
        static_cast<std::size_t>(std::clamp(experience_.variance.pairs_for(goal, effort) / 40, 2.0, 16.0));
  }
  const std::size_t most_rounds = nested_.inner_paths ? cycle : std::max(cycle, usual_most_rounds);
  const double share = 0.75 / static_cast<double>(most_rounds);
  std::size_t wanted = nested_.fitting_paths ? cycle : year_ == 1 ? rounds_of_first_year : 1;
  for (std::size_t round = 1; round < most_rounds; ++round) {
    if (round >= wanted) {
      const double shortfall = std::pow(doubt(candidates) / goal, 2);
      if (!(shortfall > 1)) break;
      wanted = static_cast<std::size_t>(std::ceil(static_cast<double>(round) * std::min(shortfall, 3.0)));
    }
    observe_more(year_end, paths_of(round),
                 {round < cycle ? 0 : round * pairs, pairs, effort.of_round(round)},
                 execution.part(0.25 + share * static_cast<double>(round), share));
  }
}

/// They have every run, and give the weights of the controls and the runs that need more.
void GrowingFit::observe_first(YearEndNodes& year_end, Paths paths, std::size_t pairs,
                               const Execution& execution) {
  const std::vector<NodeSample> samples =
      year_end.sample_paths(paths, Scope::every_shock, {0, pairs}, execution);
  ControlScatter scatter;
  for (const NodeSample& sample : samples) scatter.add(sample.pairs, sample.node.facts.volume);
  experience_ = {ControlWeights(scatter)};
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const Pairs<double> net = experience_.weights.net(samples[i].pairs);
    const std::vector<double> means = means_of(net);
    const Appraiser appraiser{design_.plan->settings.solvency, samples[i].node.facts.known, net.components};
    experience_.variance.add(net, appraiser, scale_of_errors(appraiser(means)));
    observed_[{year_, paths[i]}].add(samples[i].node, Scope::every_shock, means, static_cast<double>(pairs));
  }
}

void GrowingFit::observe_more(YearEndNodes& year_end, Paths paths, const Batch& batch,
                              const Execution& execution) {
  Scope scope = Scope::main_shocks;
  for (std::size_t k = 0; k < component::count_in_all(design_.plan->settings); ++k) {
    if (!is_main(k) && batch.effort.wants(k, 0)) scope = Scope::every_shock;
  }
  const std::vector<NodeSample> samples = year_end.sample_paths(paths, scope, batch, execution);
  for (std::size_t i = 0; i < paths.size(); ++i) {
    observed_[{year_, paths[i]}].add(samples[i].node, scope,
                                     means_of(experience_.weights.net(samples[i].pairs)),
                                     static_cast<double>(batch.pairs));
  }
}

Proxy GrowingFit::proxy_on(std::size_t part, std::size_t parts) const {
  std::vector<const ObservedNode*> nodes;
  std::size_t place = 0;
  for (const auto& entry : observed_) {
    if (place++ % parts == part) nodes.push_back(&entry.second);
  }
  return {nodes, year_};
}

/// Two fits, on half of what was observed each, differ by twice the error that more of it would take away.
/// This is that error in the solvency ratio, at typical nodes or at the weakest, over the root of a ratio
/// above 100%.
double GrowingFit::doubt(std::span<const CertainNode> nodes) const {
  constexpr std::size_t most_nodes = 512, weakest_in = 10;
  const std::array halves{proxy_on(0, 2), proxy_on(1, 2)};
  std::vector<std::pair<double, double>> ratios_and_errors;
  for (const CertainNode& node : nodes.first(std::min(nodes.size(), most_nodes))) {
    const auto figures_by = [&](const Proxy& proxy) {
      return ValuedNode(node, proxy.components_of(node)).headline(design_.plan->settings.solvency);
    };
    const Headline one = figures_by(halves[0]), other = figures_by(halves[1]);
    const double first = one[key_figure::solvency_ratio], second = other[key_figure::solvency_ratio],
                 scales = std::sqrt(scale_of_errors(one)) + std::sqrt(scale_of_errors(other));
    if (std::isfinite(first + second))
      ratios_and_errors.emplace_back(first + second, std::abs(first - second) / scales);
  }
  std::ranges::sort(ratios_and_errors);
  // The ratio jumps where another shock binds, and no number of paths mends that. So this goes by the share
  // of the errors that a normal law has within one standard deviation.
  const auto of_lowest = [&](std::size_t count) {
    std::vector<double> errors;
    for (std::size_t i = 0; i < count; ++i) errors.push_back(ratios_and_errors[i].second);
    std::ranges::sort(errors);
    return errors.empty() ? 0 : errors[count * 68 / 100];
  };
  return std::max(of_lowest(ratios_and_errors.size()), of_lowest(ratios_and_errors.size() / weakest_in));
}

}  // namespace backbook::company
