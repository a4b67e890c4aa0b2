#include "company/nested/year_end.hpp"

#include "engine/message.hpp"
#include "engine/share_out.hpp"

namespace backbook::company {
namespace {

void pack_node(std::string& message, const NodeSample& sample) {
  const NodeFacts& facts = sample.node.facts;
  pack(message, facts.known.numbers());
  pack(message, std::array{facts.volume, facts.dividend, static_cast<double>(facts.known.year)});
  pack(message, facts.state);
  pack(message, sample.node.certain);
  pack_pairs(message, sample.pairs);
}

NodeSample unpack_node(std::string_view& message) {
  std::vector<double> known;
  std::array<double, 3> amounts{};
  unpack(message, known);
  unpack(message, amounts);
  NodeSample sample{
      {{KnownFigures<double>::of_numbers(known, static_cast<int>(amounts[2])), amounts[0], amounts[1]}}};
  unpack(message, sample.node.facts.state);
  unpack(message, sample.node.certain);
  sample.pairs = unpack_pairs(message);
  return sample;
}

/// At least one.
std::vector<Batch> parts_of(const Batch& whole, std::size_t longest) {
  std::vector<Batch> parts;
  for (std::size_t done = 0; done < whole.pairs || parts.empty(); done += longest)
    parts.push_back(
        {whole.first_pair + done, std::min(longest, whole.pairs - done), whole.effort, whole.purpose});
  return parts;
}

RawPairs mean_of(const RawPairs& pairs) {
  RawPairs mean{pairs.components, std::vector<Controlled<double>>(pairs.components)};
  for (std::size_t i = 0; i < pairs.entries.size(); ++i)
    mean.entries[i % pairs.components].add(1 / static_cast<double>(pairs.count()), pairs.entries[i]);
  return mean;
}

}  // namespace

YearEndNodes::YearEndNodes(const NestedDesign& design, const NodeTable& earlier, const Execution& execution)
    : design_(design),
      earlier_(earlier),
      execution_(execution.part(0, 0)),
      book_(*design.plan, static_cast<int>(earlier.size())),
      samplers_(execution.threads) {
  execution_.progress = {};
}

NodeSampler& YearEndNodes::of_thread(unsigned thread) {
  if (!samplers_[thread]) {
    samplers_[thread] = with_isa([&](auto isa) {
      return make_node_sampler<isa.value>(design_, earlier_, book_, execution_.interrupt);
    });
  }
  return *samplers_[thread];
}

void YearEndNodes::sort_policies(std::span<const std::uint64_t> paths, const SortingTerms& terms) {
  for (std::unique_ptr<NodeSampler>& sampler : samplers_) sampler.reset();
  book_.classes.reset();
  book_.classes = of_thread(0).sort_policies(paths, terms, execution_.threads);
}

const std::vector<NodeLikeness>& YearEndNodes::likeness_up_to(std::size_t end) {
  const std::size_t width = of_thread(0).lane_width(), known = likeness_.size();
  if (end <= known) return likeness_;
  const auto of_lane = [&](std::size_t lane, unsigned thread) {
    std::string message;
    pack(message, of_thread(thread).likeness_of_lane(known + lane * width));
    return message;
  };
  std::vector<NodeLikeness> part;
  for (std::string_view message : share_out(execution_, (end - known + width - 1) / width, of_lane)) {
    unpack(message, part);
    likeness_.insert(likeness_.end(), part.begin(), part.end());
  }
  return likeness_;
}

std::vector<std::uint64_t> YearEndNodes::spread_of_paths(std::size_t end) {
  constexpr std::size_t of_each = 8;
  const std::vector<NodeLikeness>& likeness = likeness_up_to(end);
  std::vector<std::uint64_t> ranked = first_paths(end), chosen;
  for (const auto figure : {&NodeLikeness::rate_10y, &NodeLikeness::unrealised_gains}) {
    std::ranges::stable_sort(ranked, {}, [&](std::uint64_t path) { return likeness[path].*figure; });
    for (std::size_t i = 0; i < of_each; ++i) chosen.push_back(ranked[i * (end - 1) / (of_each - 1)]);
  }
  return chosen;
}

std::vector<NodeSample> YearEndNodes::sample_paths(std::span<const std::uint64_t> paths, Scope scope,
                                                   const Batch& batch, const Execution& execution,
                                                   bool mean_only) {
  if (paths.empty()) return {};
  const std::vector<std::vector<std::uint64_t>> lanes = lanes_of_like_nodes(
      likeness_up_to(std::ranges::max(paths) + 1), {paths.begin(), paths.end()}, of_thread(0).lane_width());
  // Each thread that has a part of a lane must first take its nodes up, so only a long batch is cut.
  const std::vector<Batch> parts = mean_only ? std::vector{batch} : parts_of(batch, 64);
  const auto sample_part = [&](std::size_t item, unsigned thread) {
    std::string message;
    for (NodeSample& sample :
         of_thread(thread).sample_lane(lanes[item / parts.size()], scope, parts[item % parts.size()])) {
      if (mean_only) sample.pairs = mean_of(sample.pairs);
      pack_node(message, sample);
    }
    return message;
  };
  std::vector<NodeSample> samples(paths.size());
  std::vector<std::size_t> places(likeness_.size());
  for (std::size_t i = 0; i < paths.size(); ++i) places[paths[i]] = i;
  std::size_t item = 0;
  for (std::string_view message : share_out(execution, lanes.size() * parts.size(), sample_part)) {
    for (const std::uint64_t path : lanes[item++ / parts.size()]) {
      const NodeSample part = unpack_node(message);
      samples[places[path]].node = part.node;
      samples[places[path]].pairs.append(part.pairs);
    }
  }
  return samples;
}

void YearEndNodes::sample_node(std::uint64_t path, const Batch& batch, const Execution& execution,
                               const std::function<void(const NodeSample&)>& take) {
  const std::vector<Batch> parts = parts_of(batch, 2 * Effort::round_pairs);
  const auto of_part = [&](std::size_t i, unsigned thread) {
    std::string message;
    pack_node(message, of_thread(thread).sample_node(path, parts[i]));
    return message;
  };
  for (std::string_view message : share_out(execution, parts.size(), of_part)) take(unpack_node(message));
}

}  // namespace backbook::company
