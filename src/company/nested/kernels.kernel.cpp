#include "company/nested/kernels.hpp"

#include "company/nested/nested_valuer.hpp"
#include "company/nested/state.hpp"
#include "company/projection/projection_worker.hpp"
#include "company/projection/trace.hpp"

namespace backbook::company {
inline namespace BACKBOOK_ISA {
namespace {

class NodeSamplerOnLanes final : public NodeSampler {
 public:
  NodeSamplerOnLanes(const NestedDesign& design, const std::atomic<bool>* interrupt)
      : valuer_(std::make_shared<NestedValuer>(design)),
        world_(nested_world(design, valuer_)),
        company_(world_->opening()),
        inner_(design, interrupt) {}

  [[nodiscard]] std::size_t lane_width() const override { return Lane::width; }

  std::vector<NodeLikeness> likeness_of_lane(const Request& request) override {
    const Company& company = replay(paths_from(request.path), request);
    const Lane gains = ratio(company.assets_market - company.assets_book, volume_of(company), 0.0);
    std::vector<NodeLikeness> all;
    for (std::size_t place = 0; place < Lane::width; ++place)
      all.push_back({company.rate_10y[place], gains[place]});
    return all;
  }

  std::vector<NodeSample> sample_lane(const Request& request, std::span<const std::uint64_t> paths) override {
    LanePaths filled{};
    std::fill(std::copy(paths.begin(), paths.end(), filled.begin()), filled.end(), paths.back());
    go_to(filled, request);
    std::vector<NodeSample> nodes = inner_.sample_lane(request.pairs, request.purpose, request.mean_only);
    nodes.resize(paths.size());
    return nodes;
  }

  NodeSample sample_node(const Request& request, std::size_t first_pair) override {
    LanePaths copies{};
    copies.fill(request.path);
    go_to(copies, request);
    return inner_.sample_copies(first_pair, request.pairs, request.purpose);
  }

 private:
  void go_to(const LanePaths& paths, const Request& request) {
    const std::tuple wanted{paths, request.year, &request.earlier};
    if (std::exchange(standing_at_, wanted) == wanted) return;
    const Company& company = replay(paths, request);
    inner_.start(company, *world_->now.market, paths);
  }

  const Company& replay(const LanePaths& paths, const Request& request) {
    valuer_->table = &request.earlier;
    valuer_->stops_at = request.year;
    world_->start(paths, company_);
    while (company_.year < request.year) advance(company_, *world_);
    return company_;
  }

  std::shared_ptr<NestedValuer> valuer_;
  std::unique_ptr<RealWorld> world_;
  Company company_;
  InnerPaths inner_;
  std::tuple<LanePaths, int, const NodeTable*> standing_at_{};
};

}  // namespace
}  // namespace BACKBOOK_ISA

template <>
std::unique_ptr<NodeSampler> make_node_sampler<this_isa>(const NestedDesign& design,
                                                         const std::atomic<bool>* interrupt) {
  return std::make_unique<NodeSamplerOnLanes>(design, interrupt);
}

template <>
std::unique_ptr<Worker> make_nested_worker<this_isa>(const NestedFit& fit, const Recording& recording) {
  return projection_worker(nested_world(fit), recording);
}

template <>
std::vector<Sheet> trace_nested<this_isa>(const NestedFit& fit, std::uint64_t path) {
  return trace_projection(*nested_world(fit), path);
}

}  // namespace backbook::company
