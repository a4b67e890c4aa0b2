// Running inner paths from nodes, on all the threads and ranks of a run.
#pragma once

#include "company/nested/controls.hpp"
#include "company/nested/kernels.hpp"
#include "engine/simulate.hpp"

namespace backbook::company {

/// A node on inner paths of its own, with the standard errors that these leave.
struct DirectValue {
  NodeSample mean;  ///< With one pair, which is the mean of all.
  ValuedNode node;
  ValuedNode::Headline std_errors{};
};

class Samplers {
 public:
  using Request = NodeSampler::Request;
  struct Lanes {
    std::vector<NodeSample> nodes;  ///< Each with one pair at most, which is the mean of all.
    ControlScatter scatter;
  };

  Samplers(const NestedDesign& design, const Execution& execution);

  /// The nodes of the paths below `end`, whichever path the request names. Those below `with_pairs` get
  /// the request's inner paths, and the others none.
  Lanes sample_paths(const Request& request, std::size_t end, std::size_t with_pairs,
                     const Execution& execution);
  /// The requests may be few and large, or many and small.
  std::vector<DirectValue> value_directly(const std::vector<Request>& requests, const ControlWeights& weights,
                                          const Execution& execution);
  /// From a pilot at that one node.
  ControlWeights weights_at(Request request, const Execution& execution);

 private:
  NodeSampler& of_thread(unsigned thread);
  /// By path, at least up to `end`.
  std::vector<NodeLikeness> likeness_of_paths(const Request& request, std::size_t end,
                                              const Execution& execution);
  /// Each request's node, with all its pairs.
  std::vector<NodeSample> sample_nodes(const std::vector<Request>& requests, const Execution& execution);

  const NestedDesign& design_;
  const std::atomic<bool>* interrupt_;
  std::vector<std::unique_ptr<NodeSampler>> samplers_;
};

}  // namespace backbook::company
