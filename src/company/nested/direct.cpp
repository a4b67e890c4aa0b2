#include "company/nested/direct.hpp"

#include "engine/message.hpp"
#include "engine/share_out.hpp"
#include "statistics/moments.hpp"

namespace backbook::company {
namespace {

/// One node's pairs are shared out in batches of this many.
constexpr std::size_t batch_pairs = 128;

void pack_node(std::string& message, const NodeSample& node) {
  pack(message, node.facts.known.numbers());
  pack(message,
       std::array{node.facts.volume, node.facts.dividend, static_cast<double>(node.facts.known.year)});
  pack(message, node.facts.state);
  pack(message, node.certain);
  pack(message, node.pairs);
}

NodeSample unpack_node(std::string_view& message) {
  std::vector<double> known;
  std::array<double, 3> amounts{};
  unpack(message, known);
  unpack(message, amounts);
  NodeSample node{
      {KnownFigures<double>::of_numbers(known, static_cast<int>(amounts[2])), amounts[0], amounts[1]}};
  unpack(message, node.facts.state);
  unpack(message, node.certain);
  unpack(message, node.pairs);
  return node;
}

/// For the errors, the components are moved by each group's deviation, scaled to the size of the mean's own
/// error. The SCR jumps where another shock binds, and a jackknife's far smaller moves would magnify that.
DirectValue direct_value(const NodeSample& sample, const ControlWeights& weights,
                         const SolvencySettings& settings) {
  DirectValue found{with_pairs_averaged(sample)};
  found.node = {sample, weights.mean_of(found.mean)};
  const std::size_t groups = std::min(sample.pair_count(), Sampling::groups);
  const NodeSample by_group = with_pairs_averaged(sample, groups);
  const double scale = 1 / std::sqrt(static_cast<double>(groups - 1));
  std::array<Moments, 3> scatter;
  for (std::size_t group = 0; group < groups; ++group) {
    NodeSample moved = found.mean;
    for (std::size_t k = 0; k < moved.pairs.size(); ++k) {
      moved.pairs[k].add(scale, by_group.at(group, k));
      moved.pairs[k].add(-scale, found.mean.pairs[k]);
    }
    const ValuedNode::Headline figures = ValuedNode(moved, weights.mean_of(moved)).headline(settings);
    for (std::size_t i = 0; i < figures.size(); ++i) scatter[i].add(figures[i]);
  }
  for (std::size_t i = 0; i < scatter.size(); ++i)
    found.std_errors[i] = std::sqrt(scatter[i].squares / scatter[i].count);
  return found;
}

}  // namespace

Samplers::Samplers(const NestedDesign& design, const Execution& execution)
    : design_(design), interrupt_(execution.interrupt), samplers_(execution.threads) {}

NodeSampler& Samplers::of_thread(unsigned thread) {
  if (!samplers_[thread])
    samplers_[thread] = with_isa([&](auto isa) { return make_node_sampler<isa.value>(design_, interrupt_); });
  return *samplers_[thread];
}

std::vector<NodeLikeness> Samplers::likeness_of_paths(const Request& request, std::size_t end,
                                                      const Execution& execution) {
  const std::size_t width = of_thread(0).lane_width();
  const auto of_lane = [&](std::size_t lane, unsigned thread) {
    Request own = request;
    own.path = lane * width;
    std::string message;
    pack(message, of_thread(thread).likeness_of_lane(own));
    return message;
  };
  std::vector<NodeLikeness> all, part;
  for (std::string_view message : share_out(execution, (end + width - 1) / width, of_lane)) {
    unpack(message, part);
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

Samplers::Lanes Samplers::sample_paths(const Request& request, std::size_t end, std::size_t with_pairs,
                                       const Execution& execution) {
  const std::size_t width = of_thread(0).lane_width();
  const std::vector<NodeLikeness> likeness = likeness_of_paths(request, end, execution.part(0, 0));
  std::vector<std::vector<std::uint64_t>> lanes = lanes_of_like_nodes(likeness, 0, with_pairs, width);
  const std::size_t lanes_with_pairs = lanes.size();
  for (std::vector<std::uint64_t>& lane : lanes_of_like_nodes(likeness, with_pairs, end, width))
    lanes.push_back(std::move(lane));
  const auto sample_lane = [&](std::size_t lane, unsigned thread) {
    Request own = request;
    if (lane >= lanes_with_pairs) own.pairs = 0;
    ControlScatter scatter;
    std::string packed, message;
    for (const NodeSample& node : of_thread(thread).sample_lane(own, lanes[lane])) {
      if (own.pairs > 0) scatter.add(node);
      pack_node(packed, own.pairs > 0 ? with_pairs_averaged(node) : node);
    }
    pack(message, scatter.components);
    return message + packed;
  };
  Lanes all{std::vector<NodeSample>(end)};
  auto lane = lanes.begin();
  for (std::string_view message : share_out(execution, lanes.size(), sample_lane)) {
    ControlScatter scatter;
    unpack(message, scatter.components);
    all.scatter.add(scatter);
    for (const std::uint64_t path : *lane++) all.nodes[path] = unpack_node(message);
  }
  return all;
}

std::vector<NodeSample> Samplers::sample_nodes(const std::vector<Request>& requests,
                                               const Execution& execution) {
  std::vector<std::pair<std::size_t, std::size_t>> batches;  // The request's place, and the first pair.
  for (std::size_t i = 0; i < requests.size(); ++i) {
    for (std::size_t first = 0; first < requests[i].pairs; first += batch_pairs)
      batches.emplace_back(i, first);
  }
  const std::vector<std::string> messages =
      share_out(execution, batches.size(), [&](std::size_t i, unsigned thread) {
        Request batch = requests[batches[i].first];
        batch.pairs = std::min(batch_pairs, batch.pairs - batches[i].second);
        std::string message;
        pack_node(message, of_thread(thread).sample_node(batch, batches[i].second));
        return message;
      });
  std::vector<NodeSample> nodes;
  for (std::size_t i = 0; i < batches.size(); ++i) {
    std::string_view message = messages[i];
    NodeSample batch = unpack_node(message);
    if (batches[i].second == 0) {
      nodes.push_back(std::move(batch));
    } else {
      nodes.back().pairs.insert(nodes.back().pairs.end(), batch.pairs.begin(), batch.pairs.end());
    }
  }
  return nodes;
}

std::vector<DirectValue> Samplers::value_directly(const std::vector<Request>& requests,
                                                  const ControlWeights& weights, const Execution& execution) {
  // So many pairs at a time keep all threads busy, in little memory.
  constexpr std::size_t pairs_at_once = 16384;
  std::vector<DirectValue> values;
  while (values.size() < requests.size()) {
    const auto done = static_cast<double>(values.size());
    std::vector<Request> part;
    for (std::size_t i = values.size(), pairs = 0; i < requests.size() && pairs < pairs_at_once;
         pairs += requests[i++].pairs)
      part.push_back(requests[i]);
    const auto all = static_cast<double>(requests.size());
    for (const NodeSample& sample :
         sample_nodes(part, execution.part(done / all, static_cast<double>(part.size()) / all)))
      values.push_back(direct_value(sample, weights, design_.plan->settings.solvency));
  }
  return values;
}

ControlWeights Samplers::weights_at(Request request, const Execution& execution) {
  request.purpose = NestedDesign::Purpose::pilot;
  ControlScatter scatter;
  scatter.add(sample_nodes({request}, execution).front());
  return ControlWeights(scatter);
}

}  // namespace backbook::company
