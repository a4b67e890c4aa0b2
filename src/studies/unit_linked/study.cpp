#include "studies/unit_linked/study.hpp"

#include <algorithm>

#include "engine/means_estimator.hpp"
#include "engine/parallel.hpp"
#include "studies/unit_linked/pilot.hpp"

namespace backbook::unit_linked {
namespace {

class PassWorker final : public Worker {
 public:
  explicit PassWorker(const Pass& pass) : pass_(pass), projector_(make_projector(pass.job)) {}

  void run(const Block& block) override {
    projector_->project(block.first_path, block.count);
    std::size_t row = 0;
    if (const std::optional<std::size_t> recorded = pass_.job.recorded_run) {
      projector_->write_value({*recorded}, block.row(row++));
      for (const auto& [item, year] : pass_.yearly) projector_->write_yearly(item, year, block.row(row++));
    }
    const Plan& plan = *pass_.job.plan;
    for (int month = 0; plan.settings.lapse.dynamic && month < plan.months; ++month) {
      projector_->write_lapse_factor(month, block.row(row++));
    }
    for (const Value& value : pass_.values) projector_->write_value(value, block.row(row++));
  }

 private:
  const Pass& pass_;
  std::unique_ptr<Projector> projector_;
};

/// The first of the standard runs alone. Its figures are the means of its ingredients.
class FirstPassModel final : public Model {
 public:
  FirstPassModel(Pass standard, std::size_t runs) : pass_(std::move(standard)) {
    pass_.job.recorded_run.reset();
    pass_.job.runs.resize(runs);
    pass_.values.resize(runs);
    layout_.ingredients = Design(*pass_.job.plan).standard + runs;
    layout_.figures.resize(layout_.ingredients, {"pvfp"});
  }

  [[nodiscard]] const Layout& layout() const override { return layout_; }
  [[nodiscard]] std::unique_ptr<Worker> worker() const override { return pass_.worker(); }
  [[nodiscard]] std::unique_ptr<Estimator> estimator() const override {
    return means_estimator(pass_.job.sampling, layout_.ingredients,
                           [](const std::vector<double>& means) { return means; });
  }

 private:
  Pass pass_;
  Layout layout_;
};

Findings run_first_pass(const Pass& standard, const RunSettings& settings, const Execution& execution) {
  const Plan& plan = *standard.job.plan;

  std::vector<double> means;
  for (const Statistic& row :
       simulate(FirstPassModel(standard, runs_behind_findings(plan)), settings, execution).rows) {
    means.push_back(row.mean);
  }
  means.resize(Design(plan).sources);
  return findings_of(plan, means);
}

std::vector<Value> value_of_each_run(const Job& job) {
  std::vector<Value> values(job.runs.size());
  for (std::size_t run = 0; run < values.size(); ++run) values[run].run = run;
  return values;
}

/// The reduction factors, then the mean lapse factor of each year.
std::vector<double> parameters_of(const Findings& findings) {
  std::vector<double> parameters(findings.reduction_factors.begin(), findings.reduction_factors.end());
  const std::vector<double>& monthly = findings.lapse_factors;
  for (std::size_t first = 0; first < monthly.size(); first += 12) {
    const std::size_t end = std::min(first + 12, monthly.size());
    double sum = 0;
    for (std::size_t t = first; t < end; ++t) sum += monthly[t];
    parameters.push_back(sum / static_cast<double>(end - first));
  }
  return parameters;
}

Findings nudged(Findings findings, std::size_t parameter, double step) {
  const std::size_t factors = findings.reduction_factors.size();
  if (parameter < factors) findings.reduction_factors.at(parameter) += step;
  for (std::size_t t = 0; t < findings.lapse_factors.size(); ++t) {
    if (factors + t / 12 == parameter) findings.lapse_factors[t] += step;
  }
  return findings;
}

/// The later runs' values on the path without shocks.
std::vector<double> central_values(Job job, const Findings& findings) {
  job.runs = later_runs(*job.plan, findings);
  job.deterministic = true;
  const std::unique_ptr<Projector> projector = make_projector(job);
  projector->project(0, 1);
  std::vector<double> values;
  for (const Value& value : value_of_each_run(job)) values.push_back(projector->value_on_path(value, 0));
  return values;
}

}  // namespace

std::unique_ptr<Worker> Pass::worker() const { return std::make_unique<PassWorker>(*this); }

Job standard_job(const Plan& plan, const Sampling& sampling, const Execution& execution) {
  Job job{&plan, standard_runs(plan), sampling, Stream::market, plan.settings.deterministic};
  job.spared = find_spared(job, execution);
  job.recorded_run = Design(plan).runs_per_basis;
  return job;
}

Study::Study(const Plan& plan, const RunSettings& settings, std::vector<YearlyRow> yearly,
             const Execution& execution)
    : main_pass{standard_job(plan, settings.sampling, execution), {}, std::move(yearly)},
      plan_(plan),
      design_(plan) {
  main_pass.values = value_of_each_run(main_pass.job);
  for (const std::size_t unstressed : {std::size_t{0}, design_.runs_per_basis}) {
    for (const Source source : all_sources) main_pass.values.push_back({unstressed, source});
  }
  fit_controls(main_pass.job, settings.paths, execution, main_pass.values);
  if (design_.size > design_.averaged) add_later_runs(settings, execution);
}

void Study::add_later_runs(const RunSettings& settings, const Execution& execution) {
  const Findings findings = run_first_pass(main_pass, settings, execution);
  Job later = main_pass.job;
  later.recorded_run.reset();
  later.runs = later_runs(plan_, findings);
  std::vector<Value> values = value_of_each_run(later);
  fit_controls(later, settings.paths, execution, values);
  for (Value& value : values) value.run += main_pass.job.runs.size();
  main_pass.values.insert(main_pass.values.end(), values.begin(), values.end());
  main_pass.job.runs.insert(main_pass.job.runs.end(), later.runs.begin(), later.runs.end());
  if (settings.paths == 1) return;

  constexpr double step = 1e-6;
  const std::vector<double> centre = central_values(later, findings);
  parameters_ = parameters_of(findings);
  slopes_.resize(parameters_.size());
  parallel_for(slopes_.size(), execution.threads, [&](std::size_t parameter, unsigned) {
    stop_if_set(execution.interrupt);
    std::vector<double>& slopes = slopes_[parameter] =
        central_values(later, nudged(findings, parameter, step));
    for (std::size_t run = 0; run < slopes.size(); ++run) slopes[run] = (slopes[run] - centre[run]) / step;
  });
}

std::vector<double> Study::with_own_findings(std::vector<double> means) const {
  const std::vector<double> own = parameters_of(findings_of(plan_, means));
  for (std::size_t parameter = 0; parameter < slopes_.size(); ++parameter) {
    for (std::size_t run = 0; run < slopes_[parameter].size(); ++run) {
      means[design_.averaged + run] += slopes_[parameter][run] * (own[parameter] - parameters_[parameter]);
    }
  }
  return means;
}

}  // namespace backbook::unit_linked
