// A lane of nodes in their certainty-equivalent scenario and on inner paths. For kernels only.
#pragma once

#include <atomic>

#include "company/nested/design.hpp"
#include "company/nested/node.hpp"
#include "company/valuation/controlled_runs.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class InnerPaths {
 public:
  /// Long loops throw Interrupted once `interrupt` is set.
  InnerPaths(const NestedDesign& design, const std::atomic<bool>* interrupt);

  [[nodiscard]] Revaluation::Workspace& workspace() { return runs_.workspace; }
  /// Takes up the nodes of these real-world paths, and runs their certainty-equivalent scenario.
  void start(const Company& company, const MarketYear& market, const LanePaths& paths,
             const RestartedBook& book, Scope scope);

  /// Each pair is a round of the effort.
  std::vector<NodeSample> sample_lane(const Batch& batch);
  /// If the lane holds copies of one node.
  NodeSample sample_copies(const Batch& batch);

 private:
  /// Runs each place's inner path of this number.
  void run(const LanePaths& inner_paths, const Batch& batch, std::size_t round);
  [[nodiscard]] CertainNode node_at(std::size_t place) const;

  const std::atomic<bool>* interrupt_;
  MarketPaths market_;
  LapseRandomness lapses_;
  ControlledRuns runs_;
  DrawnPath drawn_;
  LanePaths paths_{};
  std::vector<Revaluation> revaluations_;
  NodeState<Lane> state_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
