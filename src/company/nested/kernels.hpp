// What plain code may call in the kernels of a nested run.
#pragma once

#include <atomic>

#include "company/nested/design.hpp"
#include "company/nested/like_nodes.hpp"
#include "company/nested/node.hpp"
#include "company/nested/snapshot.hpp"
#include "company/projection/recording.hpp"
#include "numerics/isa.hpp"

namespace backbook::company {

struct NestedFit;

/// Takes real-world paths up to a year-end, and runs inner paths from there. Each thread needs its own.
class NodeSampler {
 public:
  struct Request {
    const NodeTable& earlier;  ///< The paths' nodes in the years before, which settle their dividends.
    std::uint64_t path;
    int year;
    std::size_t pairs;
    NestedDesign::Purpose purpose = NestedDesign::Purpose::valuation;
    bool mean_only = false;  ///< For a lane: one pair stands for all, with their mean.
  };

  virtual ~NodeSampler() = default;

  [[nodiscard]] virtual std::size_t lane_width() const = 0;
  /// Of the lane of nodes from the request's path on.
  virtual std::vector<NodeLikeness> likeness_of_lane(const Request& request) = 0;
  /// The nodes of these paths, which are at most a lane, whichever path the request names.
  virtual std::vector<NodeSample> sample_lane(const Request& request,
                                              std::span<const std::uint64_t> paths) = 0;
  /// One node, with the pairs from `first_pair` on. The lane holds copies of it.
  virtual NodeSample sample_node(const Request& request, std::size_t first_pair) = 0;
};

template <Isa>
std::unique_ptr<NodeSampler> make_node_sampler(const NestedDesign& design,
                                               const std::atomic<bool>* interrupt);

template <Isa>
std::unique_ptr<Worker> make_nested_worker(const NestedFit& fit, const Recording& recording);

template <Isa>
std::vector<Sheet> trace_nested(const NestedFit& fit, std::uint64_t path);

template <Isa>
NodeSnapshot snapshot_of_node(const NestedFit& fit, std::uint64_t path, int year);

}  // namespace backbook::company
