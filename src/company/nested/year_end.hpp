// The nodes of one year-end, on all the threads and ranks of a run.
#pragma once

#include <numeric>

#include "company/nested/kernels.hpp"
#include "engine/simulate.hpp"

namespace backbook::company {

inline std::vector<std::uint64_t> first_paths(std::size_t count) {
  std::vector<std::uint64_t> paths(count);
  std::iota(paths.begin(), paths.end(), 0);
  return paths;
}

class YearEndNodes {
 public:
  /// It is the year-end after those that the table has. Both arguments must outlive it.
  YearEndNodes(const NestedDesign& design, const NodeTable& earlier, const Execution& execution);

  /// Until the next call, nodes choose among the classes that the nodes of these paths call for.
  void sort_policies(std::span<const std::uint64_t> paths, const SortingTerms& terms);
  /// A few of the first so many paths, which span the rates and the gains of their nodes.
  std::vector<std::uint64_t> spread_of_paths(std::size_t end);

  /// The nodes of these paths, side by side and all with the same batch. With `mean_only`, one pair stands
  /// for all of a node's, which must have every run.
  std::vector<NodeSample> sample_paths(std::span<const std::uint64_t> paths, Scope scope, const Batch& batch,
                                       const Execution& execution, bool mean_only = false);
  /// One node, under every shock. `take` gets the batch in parts, in their order.
  void sample_node(std::uint64_t path, const Batch& batch, const Execution& execution,
                   const std::function<void(const NodeSample&)>& take);

 private:
  NodeSampler& of_thread(unsigned thread);
  /// By path, at least up to `end`.
  const std::vector<NodeLikeness>& likeness_up_to(std::size_t end);

  const NestedDesign& design_;
  const NodeTable& earlier_;
  Execution execution_;
  RestartedBook book_;
  std::vector<std::unique_ptr<NodeSampler>> samplers_;
  std::vector<NodeLikeness> likeness_;
};

}  // namespace backbook::company
