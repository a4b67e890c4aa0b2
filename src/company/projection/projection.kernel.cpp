// Runs the company along real-world paths and records its metrics.
#include "company/projection/further_metrics.hpp"
#include "company/projection/kernels.hpp"
#include "company/projection/projection_worker.hpp"
#include "company/projection/trace.hpp"

namespace backbook::company {
inline namespace BACKBOOK_ISA {
namespace {

class ProjectionWorker final : public Worker {
 public:
  ProjectionWorker(const Plan& plan, std::unique_ptr<ShortcutWorld> world, const Recording& recording)
      : plan_(plan),
        recording_(recording),
        own_world_(std::move(world)),
        world_(*own_world_),
        opening_(world_.open()),
        company_(opening_) {
    const OutputSettings& output = plan.settings.output;
    if (output.cohorts || output.measures_further() || plan.has_segments)
      cohorts_.emplace(plan, output.cohorts);
    opening_.book.keeps_matured = cohorts_.has_value();
    if (output.measures_further()) further_.emplace(plan);
  }

  void run(const Block& block) override {
    for (std::size_t first = 0; first < block.count; first += Lane::width) {
      lane_ = block.values + first;
      world_.start(block.first_path + first);
      company_ = opening_;
      // What is measured beside the company reads the shortcut's own findings.
      if (cohorts_) world_.show_opening();
      if (cohorts_ && plan_.has_shortcut) {
        world_.liabilities.value(company_, *world_.now.curve, world_.shocked_curves());
      }
      record(1.0);
      while (company_.year < plan_.years) {
        const Lane with_interest = world_.surrender_interest();
        advance(company_, world_);
        record(with_interest);
      }
      put(recording_.negative_equity_row, followed_.paid_from_negative_equity);
    }
  }

 private:
  void put(std::size_t row, const Lane& value) const {
    double* place = lane_ + row * block_size;
    value.store(place);
    prefetch(place + Lane::width, Lane::width);
  }

  void record(const Lane& with_interest) {
    const Recording::Year& wanted = recording_.years[company_.year];
    followed_.follow(company_);
    if (cohorts_) cohorts_->watch(company_, with_interest);
    if (further_) further_->measure(company_, world_, *cohorts_, followed_);
    for (const Recording::Entry& entry : wanted.company)
      put(entry.row, formulas_[entry.metric](company_, followed_));
    if (cohorts_) record_points(wanted);
    if (!wanted.segments.empty()) record_segments(wanted);
  }

  void record_points(const Recording::Year& wanted) {
    CohortAccounts<Lane> own;
    std::optional<std::size_t> owner;
    for (const Recording::Entry& entry : wanted.cohorts) {
      if (owner != entry.owner) own = accounts_of(*(owner = entry.owner));
      put(entry.row, own.*cohort_metrics_[entry.metric].field);
    }
    for (const Recording::Entry& entry : wanted.correlations) {
      const Lane x = further_->earlier_return(entry.owner), y = accounts_of(entry.owner).lapse_rate;
      std::size_t row = entry.row;
      for (const Lane& moment : {x, y, x * x, y * y, x * y}) put(row++, moment);
    }
  }

  [[nodiscard]] CohortAccounts<Lane> accounts_of(std::size_t point) const {
    CohortAccounts<Lane> own = cohorts_->of_point(point);
    if (company_.year == plan_.points[point].last_year() || !plan_.has_shortcut) return own;
    own.best_estimate = world_.liabilities.by_point[point].base;
    if (!further_) return own;
    const FurtherMetrics::SurrenderReturns& returns = further_->returns(point);
    own.market_liability_per_unit = returns.market_liability_per_unit;
    own.market_surrender_return = returns.at_market;
    own.book_surrender_return = returns.at_book;
    return own;
  }

  void record_segments(const Recording::Year& wanted) {
    cohorts_->sum_segments(by_segment_);
    for (const Group& group : plan_.groups) {
      const Cohort* cohort = cohorts_->closing(group.id);
      if (cohort != nullptr && cohort->remaining > 0 && !plan_.settings.nested)
        by_segment_[group.segment].best_estimate += world_.liabilities.by_group[group.id];
    }
    for (const Recording::Entry& entry : wanted.segments)
      put(entry.row, by_segment_[entry.owner].*cohort_metrics_[entry.metric].field);
  }

  const Plan& plan_;
  const Recording& recording_;
  std::unique_ptr<ShortcutWorld> own_world_;
  ShortcutWorld& world_;
  Company opening_, company_;
  Followed followed_;
  std::optional<CohortWatcher> cohorts_;
  std::optional<FurtherMetrics> further_;
  std::vector<CohortAccounts<Lane>> by_segment_;
  std::vector<MetricFormula> formulas_ = metric_formulas(plan_.settings.rules);
  std::vector<CohortMetric<Lane>> cohort_metrics_ = cohort_metrics<Lane>();
  double* lane_ = nullptr;
};

}  // namespace

std::unique_ptr<Worker> projection_worker(const Plan& plan, std::unique_ptr<ShortcutWorld> world,
                                          const Recording& recording) {
  return std::make_unique<ProjectionWorker>(plan, std::move(world), recording);
}

}  // namespace BACKBOOK_ISA

template <>
std::unique_ptr<Worker> make_projection_worker<this_isa>(const Plan& plan, const Sampling& sampling,
                                                         const Recording& recording) {
  return projection_worker(
      plan, std::make_unique<ShortcutWorld>(plan, sampling, plan.settings.output.cohorts), recording);
}

template <>
std::vector<Sheet> trace_projection<this_isa>(const Plan& plan, const Sampling& sampling,
                                              std::uint64_t path) {
  ShortcutWorld world(plan, sampling, true);
  world.start(path - path % Lane::width);
  Company company = world.open();
  return trace_company(company, world, plan.years, path % Lane::width, &world);
}

}  // namespace backbook::company
