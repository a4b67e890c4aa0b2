#include "company/nested/direct.hpp"

namespace backbook::company {
namespace {

constexpr std::size_t most_pairs = 32768;

/// The pairs from `first_pair` on that bring the error down to this, in whole rounds.
Batch batch_for(const RatioVariance& variance, double error, std::size_t first_pair) {
  const Effort effort = variance.best_effort();
  const double done = static_cast<double>(first_pair), rounds = Effort::round_pairs,
               least = std::max(1.25 * done, 2 * rounds);
  const double pairs = std::min<double>(std::max(variance.pairs_for(error, effort), least), most_pairs);
  return {first_pair, static_cast<std::size_t>(std::ceil(pairs / rounds) * rounds) - first_pair, effort};
}

class DirectValuer {
 public:
  DirectValuer(YearEndNodes& year_end, const Experience& earlier, const DirectGoal& goal,
               const SolvencySettings& settings)
      : year_end_(year_end), earlier_(earlier), goal_(goal), settings_(settings) {}

  [[nodiscard]] Batch first_batch() const {
    return goal_.paths ? Batch{0, *goal_.paths / 2} : batch_for(earlier_.variance, goal_.first_error, 0);
  }
  void take(const NodeSample& part) {
    node_ = part.node;
    pairs_.append(earlier_.weights.net(part.pairs));
    scatter_.add(part.pairs, node_.facts.volume);
  }
  /// Gives the node of what was taken more paths until it meets the goal.
  void finish(std::uint64_t path, const Execution& execution) {
    for (;;) {
      const Appraiser appraiser{settings_, node_.facts.known, pairs_.components};
      const DirectValue value{{node_, means_of(pairs_)}, standard_errors(pairs_, appraiser)};
      const double scale = goal_.is_relative ? scale_of_errors(value.node.headline(settings_)) : 1;
      if (goal_.paths || pairs_.count() >= most_pairs ||
          !(standard_errors(pairs_, appraiser.without_gap())[key_figure::solvency_ratio] >
            goal_.most_error * scale)) {
        if (!goal_.is_relative) found_.experience.variance.add(pairs_, appraiser);
        found_.values.push_back(value);
        pairs_ = {};
        return;
      }
      RatioVariance variance;
      variance.add(pairs_, appraiser, scale);
      year_end_.sample_node(path, batch_for(variance, goal_.first_error, pairs_.count()), execution,
                            [this](const NodeSample& part) { take(part); });
    }
  }
  DirectValues found() && {
    found_.experience.weights = ControlWeights(scatter_);
    return std::move(found_);
  }

 private:
  YearEndNodes& year_end_;
  const Experience& earlier_;
  const DirectGoal& goal_;
  const SolvencySettings& settings_;
  CertainNode node_;
  Pairs<double> pairs_;
  ControlScatter scatter_;
  DirectValues found_;
};

}  // namespace

DirectValues value_directly(YearEndNodes& year_end, std::span<const std::uint64_t> paths,
                            const Experience& earlier, const DirectGoal& goal,
                            const SolvencySettings& settings, const Execution& execution) {
  DirectValuer valuer(year_end, earlier, goal, settings);
  const Batch batch = valuer.first_batch();
  if (paths.size() == 1) {
    year_end.sample_node(paths[0], batch, execution, [&](const NodeSample& part) { valuer.take(part); });
    valuer.finish(paths[0], execution.part(1, 0));
    return std::move(valuer).found();
  }
  // So many pairs at a time keep all threads busy, in little memory.
  const std::size_t nodes_at_once = 16 * (1 + 512 / batch.pairs);
  const auto all = static_cast<double>(paths.size());
  for (std::size_t first = 0; first < paths.size(); first += nodes_at_once) {
    const std::span some = paths.subspan(first, std::min(nodes_at_once, paths.size() - first));
    const Execution part =
        execution.part(static_cast<double>(first) / all, static_cast<double>(some.size()) / all);
    std::size_t place = 0;
    for (const NodeSample& sample : year_end.sample_paths(some, Scope::every_shock, batch, part)) {
      valuer.take(sample);
      valuer.finish(some[place++], part.part(1, 0));
    }
  }
  return std::move(valuer).found();
}

Experience run_pilot(YearEndNodes& year_end, const SolvencySettings& settings, const Execution& execution) {
  NodeSample all;
  const Batch batch{.pairs = Experience::pilot_rounds * Effort::round_pairs,
                    .purpose = NestedDesign::Purpose::pilot};
  year_end.sample_node(0, batch, execution, [&](const NodeSample& part) {
    all.node = part.node;
    all.pairs.append(part.pairs);
  });
  return Experience::of_pilot(all.pairs, {settings, all.node.facts.known, all.pairs.components});
}

}  // namespace backbook::company
