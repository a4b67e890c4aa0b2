#include "company/nested/inner_paths.hpp"

#include "company/nested/state.hpp"
#include "engine/simulate.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

InnerPaths::InnerPaths(const NestedDesign& design, const std::atomic<bool>* interrupt)
    : interrupt_(interrupt),
      market_(design.inner_market, {design.sampling.seed, SamplingMethod::antithetic}),
      lapses_(*design.plan, {design.sampling.seed, SamplingMethod::antithetic}),
      runs_(*design.plan),
      drawn_(runs_.workspace.zeros) {}

void InnerPaths::start(const Company& company, const MarketYear& market, const LanePaths& paths,
                       const RestartedBook& book, Scope scope) {
  stop_if_set(interrupt_);
  paths_ = paths;
  revaluations_.clear();
  revaluations_ = revaluations_of(company, market, {}, book, scope, runs_.workspace);
  for (Revaluation& revaluation : revaluations_)
    revaluation.add_life_shocks(*book.classes, paths.front() == paths.back(), scope, runs_.workspace);
  state_ = state_of_node(company, market, revaluations_[0].known.volatility_adjustment);
  runs_.start(revaluations_);
}

void InnerPaths::run(const LanePaths& inner_paths, const Batch& batch, std::size_t round) {
  stop_if_set(interrupt_);
  const int year = revaluations_[0].opening.year;
  LanePaths numbers{};
  for (std::size_t i = 0; i < Lane::width; ++i)
    numbers[i] = NestedDesign::inner_number(batch.purpose, year == 0 ? 0 : paths_[i], year, inner_paths[i]);
  market_.start(numbers);
  lapses_.start(numbers);
  drawn_.draw(market_, lapses_, revaluations_[0].years);
  runs_.run(drawn_, batch.effort, round);
}

CertainNode InnerPaths::node_at(std::size_t place) const {
  const Company& company = revaluations_[0].opening;
  CertainNode node{{revaluations_[0].known.at(place), volume_of(company)[place],
                    company.ledger[postings::dividends][place]}};
  const auto narrow = [place](const auto& lanes, auto& doubles) {
    std::transform(lanes.begin(), lanes.end(), doubles.begin(),
                   [place](const Lane& lane) { return lane[place]; });
  };
  narrow(state_, node.facts.state);
  node.certain.resize(runs_.certain.size());
  narrow(runs_.certain, node.certain);
  return node;
}

std::vector<NodeSample> InnerPaths::sample_lane(const Batch& batch) {
  const std::size_t components = runs_.found.size();
  std::vector<NodeSample> nodes;
  for (std::size_t place = 0; place < Lane::width; ++place)
    nodes.push_back(
        {node_at(place), {components, std::vector<Controlled<double>>(batch.pairs * components)}});
  for (std::size_t inner = 0; inner < 2 * batch.pairs; ++inner) {
    LanePaths the_same{};
    the_same.fill(2 * batch.first_pair + inner);
    run(the_same, batch, the_same[0] / 2);
    for (std::size_t place = 0; place < Lane::width; ++place) {
      for (std::size_t k = 0; k < components; ++k)
        nodes[place].pairs.entries[inner / 2 * components + k].add(0.5, at_place(runs_.found[k], place));
    }
  }
  return nodes;
}

NodeSample InnerPaths::sample_copies(const Batch& batch) {
  NodeSample sample{node_at(0)};
  for (std::size_t done = 0; done < batch.pairs; done += Lane::width / 2) {
    run(paths_from(2 * (batch.first_pair + done)), batch, (batch.first_pair + done) / Effort::round_pairs);
    add_pairs(runs_.found, batch.pairs - done, sample.pairs);
  }
  return sample;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
