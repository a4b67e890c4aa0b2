#include "company/projection/further_metrics.hpp"
#include "company/projection/projection_worker.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

class ProjectionWorker final : public Worker {
 public:
  ProjectionWorker(std::unique_ptr<RealWorld> world, const Recording& recording)
      : plan_(*world->opening().plan),
        recording_(recording),
        world_(std::move(world)),
        company_(world_->opening()) {
    const OutputSettings& output = plan_.settings.output;
    if (output.cohorts || output.measures_further || plan_.has_segments)
      cohorts_.emplace(plan_, output.cohorts);
    if (output.measures_further) further_.emplace(plan_);
  }

  void run(const Block& block) override {
    for (std::size_t first = 0; first < block.count; first += Lane::width) {
      lane_ = block.values + first;
      world_->start(paths_from(block.first_path + first), company_);
      company_.book.keeps_matured = cohorts_.has_value();
      record();
      while (company_.year < plan_.years) {
        advance(company_, *world_);
        record();
      }
    }
  }

 private:
  void put(std::size_t row, const Lane& value) const {
    double* place = lane_ + row * block_size;
    value.store(place);
    prefetch(place + Lane::width, Lane::width);
  }

  void record() {
    const Recording::Year& wanted = recording_.years[company_.year];
    followed_.follow(company_, world_->valuer().position);
    if (cohorts_) cohorts_->watch(company_);
    if (further_) further_->measure(company_, *world_, *cohorts_, followed_);
    for (const Recording::Entry& entry : wanted.company)
      put(entry.row, formulas_[entry.metric](company_, followed_));
    if (!wanted.cohorts.empty()) record_points(wanted);
    if (!wanted.segments.empty()) record_segments(wanted);
    if (StudyPath* study = world_->study()) {
      study->measure(company_, *world_, further_ ? &*cohorts_ : nullptr);
      for (const Recording::Entry& entry : wanted.of_study) put(entry.row, study->figure(entry));
    }
  }

  void record_points(const Recording::Year& wanted) {
    CohortAccounts<Lane> own;
    std::optional<std::size_t> owner;
    for (const Recording::Entry& entry : wanted.cohorts) {
      if (owner != entry.owner) own = cohorts_->of_point(*(owner = entry.owner));
      put(entry.row, own.*cohort_metrics_[entry.metric].field);
    }
  }

  void record_segments(const Recording::Year& wanted) {
    cohorts_->sum_segments(by_segment_);
    for (const Recording::Entry& entry : wanted.segments)
      put(entry.row, by_segment_[entry.owner].*cohort_metrics_[entry.metric].field);
  }

  const Plan& plan_;
  const Recording& recording_;
  std::unique_ptr<RealWorld> world_;
  Company company_;
  Followed followed_;
  std::optional<CohortWatcher> cohorts_;
  std::optional<FurtherMetrics> further_;
  std::vector<CohortAccounts<Lane>> by_segment_;
  std::vector<MetricFormula> formulas_ = metric_formulas(plan_.settings.rules);
  std::vector<CohortMetric<Lane>> cohort_metrics_ = cohort_metrics<Lane>();
  double* lane_ = nullptr;
};

}  // namespace

std::unique_ptr<Worker> projection_worker(std::unique_ptr<RealWorld> world, const Recording& recording) {
  return std::make_unique<ProjectionWorker>(std::move(world), recording);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
