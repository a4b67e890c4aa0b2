// A lane of nodes in their certainty-equivalent scenario and on inner paths. For kernels only.
#pragma once

#include <atomic>

#include "company/nested/design.hpp"
#include "company/nested/node.hpp"
#include "company/valuation/revaluation.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class InnerPaths {
 public:
  /// Long loops throw Interrupted once `interrupt` is set.
  InnerPaths(const NestedDesign& design, const std::atomic<bool>* interrupt);

  /// Takes up the nodes of these real-world paths, and runs their certainty-equivalent scenario.
  void start(const Company& company, const MarketYear& market, const LanePaths& paths);

  /// Each node with so many pairs, or with their mean alone.
  std::vector<NodeSample> sample_lane(std::size_t pairs, NestedDesign::Purpose purpose, bool mean_only);
  /// If the lane holds copies of one node.
  NodeSample sample_copies(std::size_t first_pair, std::size_t pairs, NestedDesign::Purpose purpose);

 private:
  struct CertainYear {
    Lane net_payments, price;
  };

  /// Fills `found_` for each place's inner path of this number.
  void run(const LanePaths& inner_paths, NestedDesign::Purpose purpose);
  void run_one(std::size_t basis);
  void find_controls(const Revaluation& revaluation, std::span<Controlled<Lane>> found);
  [[nodiscard]] NodeSample node_at(std::size_t place) const;

  const std::atomic<bool>* interrupt_;
  KeptSchedules* schedules_;
  MarketPaths market_;
  LapseRandomness lapses_;
  Revaluation::Workspace workspace_;
  DrawnPath drawn_;
  LanePaths paths_{};
  std::vector<Revaluation> revaluations_;
  NodeState<Lane> state_;
  std::vector<Revaluation::Outcome> outcomes_;
  std::array<std::vector<std::vector<CertainYear>>, 2>
      certain_years_;  ///< By revaluation, by run, and by the years from the node.
  std::vector<Controlled<Lane>> of_runs_, found_;  ///< By run, with controls alone; by component.
  std::vector<Lane> certain_, components_, last_pools_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
