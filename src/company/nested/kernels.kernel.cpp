#include "company/nested/kernels.hpp"

#include "company/nested/inner_paths.hpp"
#include "company/nested/nested_valuer.hpp"
#include "company/nested/state.hpp"
#include "company/projection/projection_worker.hpp"
#include "company/projection/trace.hpp"
#include "company/valuation/sorting.hpp"

namespace backbook::company {
inline namespace BACKBOOK_ISA {
namespace {

class NodeSamplerOnLanes final : public NodeSampler {
 public:
  NodeSamplerOnLanes(const NestedDesign& design, const NodeTable& earlier, const RestartedBook& book,
                     const std::atomic<bool>* interrupt)
      : year_(static_cast<int>(earlier.size())),
        book_(book),
        world_(nested_world(design, earlier, {})),
        company_(world_->opening()),
        inner_(design, interrupt) {}

  [[nodiscard]] std::size_t lane_width() const override { return Lane::width; }

  std::vector<NodeLikeness> likeness_of_lane(std::uint64_t first_path) override {
    const Company& company = replay(paths_from(first_path));
    const Lane gains = ratio(company.assets_market - company.assets_book, volume_of(company), 0.0);
    std::vector<NodeLikeness> all;
    for (std::size_t place = 0; place < Lane::width; ++place)
      all.push_back({company.rate_10y[place], gains[place]});
    return all;
  }

  /// One node chooses exactly, with and without the volatility adjustment. Among many, that makes less of a
  /// difference than their rates do.
  std::shared_ptr<const PolicyClasses> sort_policies(std::span<const std::uint64_t> paths,
                                                     const SortingTerms& terms, unsigned threads) override {
    const bool is_one = paths.size() == 1;
    std::vector<Revaluation> probes;
    for (std::size_t first = 0; first < paths.size(); first += Lane::width) {
      const Company& company = replay(filled(paths.subspan(first)));
      for (Revaluation& probe :
           revaluations_of(company, *world_->now.market, {}, book_,
                           is_one ? Scope::every_shock : Scope::main_shocks, inner_.workspace()))
        probes.push_back(std::move(probe));
    }
    return sort_into_classes(probes, is_one, terms, threads, inner_.workspace());
  }

  std::vector<NodeSample> sample_lane(std::span<const std::uint64_t> paths, Scope scope,
                                      const Batch& batch) override {
    go_to(filled(paths), scope);
    std::vector<NodeSample> nodes = inner_.sample_lane(batch);
    nodes.resize(paths.size());
    return nodes;
  }

  NodeSample sample_node(std::uint64_t path, const Batch& batch) override {
    go_to(filled({&path, 1}), Scope::every_shock);
    return inner_.sample_copies(batch);
  }

 private:
  /// The last path fills what is left of the lane.
  static LanePaths filled(std::span<const std::uint64_t> paths) {
    LanePaths lane{};
    for (std::size_t place = 0; place < lane.size(); ++place)
      lane[place] = paths[std::min(place, paths.size() - 1)];
    return lane;
  }

  void go_to(const LanePaths& paths, Scope scope) {
    if (standing_at_ == std::pair(paths, scope)) return;
    standing_at_ = {paths, scope};
    const Company& company = replay(paths);
    inner_.start(company, *world_->now.market, paths, book_, scope);
  }

  const Company& replay(const LanePaths& paths) {
    world_->start(paths, company_);
    while (company_.year < year_) advance(company_, *world_);
    return company_;
  }

  int year_;
  const RestartedBook& book_;
  std::unique_ptr<RealWorld> world_;
  Company company_;
  InnerPaths inner_;
  std::optional<std::pair<LanePaths, Scope>> standing_at_;
};

}  // namespace
}  // namespace BACKBOOK_ISA

template <>
std::unique_ptr<NodeSampler> make_node_sampler<this_isa>(const NestedDesign& design, const NodeTable& earlier,
                                                         const RestartedBook& book,
                                                         const std::atomic<bool>* interrupt) {
  return std::make_unique<NodeSamplerOnLanes>(design, earlier, book, interrupt);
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
