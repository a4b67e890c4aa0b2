// What plain code may call in the kernels of a nested run.
#pragma once

#include <atomic>

#include "company/nested/design.hpp"
#include "company/nested/like_nodes.hpp"
#include "company/nested/node.hpp"
#include "company/nested/snapshot.hpp"
#include "company/policies/restarted_book.hpp"
#include "company/projection/recording.hpp"
#include "company/valuation/sorting_terms.hpp"
#include "numerics/isa.hpp"

namespace backbook::company {

struct NestedFit;

/// Takes real-world paths up to a year-end, and runs inner paths from there. Each thread needs its own.
class NodeSampler {
 public:
  virtual ~NodeSampler() = default;

  [[nodiscard]] virtual std::size_t lane_width() const = 0;
  /// Of the lane of nodes from this path on.
  virtual std::vector<NodeLikeness> likeness_of_lane(std::uint64_t first_path) = 0;
  /// Sorts the policies by how they fare at the nodes of these paths.
  virtual std::shared_ptr<const PolicyClasses> sort_policies(std::span<const std::uint64_t> paths,
                                                             const SortingTerms& terms, unsigned threads) = 0;
  /// The nodes of these paths, which are at most a lane. It needs the book's classes, as does the next.
  virtual std::vector<NodeSample> sample_lane(std::span<const std::uint64_t> paths, Scope scope,
                                              const Batch& batch) = 0;
  /// One node, under every shock. The lane holds copies of it.
  virtual NodeSample sample_node(std::uint64_t path, const Batch& batch) = 0;
};

/// It is for the year-end after those that the table has, which settle the paths' dividends. All arguments
/// must outlive it.
template <Isa>
std::unique_ptr<NodeSampler> make_node_sampler(const NestedDesign& design, const NodeTable& earlier,
                                               const RestartedBook& book, const std::atomic<bool>* interrupt);

template <Isa>
std::unique_ptr<Worker> make_nested_worker(const NestedFit& fit, const Recording& recording);

template <Isa>
std::vector<Sheet> trace_nested(const NestedFit& fit, std::uint64_t path);

template <Isa>
NodeSnapshot snapshot_of_node(const NestedFit& fit, std::uint64_t path, int year);

}  // namespace backbook::company
