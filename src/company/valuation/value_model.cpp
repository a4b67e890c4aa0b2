#include "company/valuation/value_model.hpp"

#include <fmt/format.h>

#include <mutex>

#include "company/company_model.hpp"
#include "company/valuation/accuracy.hpp"
#include "company/valuation/figures.hpp"
#include "company/valuation/flows.hpp"
#include "company/valuation/overview.hpp"
#include "company/valuation/templates.hpp"
#include "company/what_ifs.hpp"
#include "engine/means_estimator.hpp"
#include "engine/share_out.hpp"
#include "engine/simulate.hpp"
#include "market/market_model.hpp"
#include "market/martingales.hpp"

namespace backbook::company {
namespace {

/// The rows that only the templates read.
constexpr std::string_view component_row = "component";

/// In the order of `valuation_rows`.
constexpr std::array<Metric, valuation_rows::values> value_metrics{{
    {"best_estimate", Unit::amount,
     "Valuation: the deflated net payments to policyholders and for expenses."},
    {"guaranteed_benefits", Unit::amount,
     "Valuation: the best estimate liability, had policies earned only their guarantee from year 0."},
    {"fdb", Unit::amount,
     "Valuation: future discretionary benefits, the best estimate less the guaranteed benefits."},
    {"tvog", Unit::amount,
     "Valuation: the time value of options and guarantees: best estimate less certainty equivalent."},
    {"shareholder_value", Unit::amount, "Valuation: the deflated flows to shareholders."},
    {"leakage", Unit::rate,
     "Valuation: the share of the assets that reaches neither side. Its expectation is 0."},
}};

std::vector<DeclaredMetric> flow_metrics() {
  std::vector<DeclaredMetric> metrics;
  declare_flows([&](const DeclaredMetric& declared, auto /*formula*/) { metrics.push_back(declared); });
  return metrics;
}

/// Their percentiles on risk-neutral paths would mean nothing and fill the memory, so they are ingredients
/// whose means are figures.
void record_segments(const Plan& plan, ValuationRecording& recording) {
  std::vector<Series>& series = recording.layout.series;
  const auto on_paths = static_cast<std::ptrdiff_t>(series.size());
  for (const std::size_t s : segments_in_use(plan)) {
    recording.best_estimates.push_back({series.size(), 0, s});
    series.push_back({std::string(value_metrics[valuation_rows::best_estimate].name), 0, false, by_segment,
                      plan.segments[s].name});
  }
  add_segment_rows(plan, recording);
  recording.layout.figures.assign(series.begin() + on_paths, series.end());
  recording.layout.ingredients = recording.layout.figures.size();
  series.resize(on_paths);
}

ValuationRecording record_valuation(const Plan& plan, bool reduces_variance) {
  ValuationRecording recording{{.years = std::vector<Recording::Year>(plan.years + 1)}};
  std::vector<Series>& series = recording.layout.series;
  for (const Metric& metric : value_metrics)
    series.push_back({.metric = std::string(metric.name),
                      .is_estimated = reduces_variance && series.size() != valuation_rows::leakage});
  const std::vector<DeclaredMetric> flows = flow_metrics();
  for (std::size_t i = 0; i < flows.size(); ++i) {
    for (int year = flows[i].first_year; year <= plan.years && is_shown(plan, flows[i].shown); ++year) {
      recording.years[year].company.push_back({series.size(), i});
      series.push_back(
          {std::string(flows[i].metric.name), static_cast<double>(year), flows[i].metric.unit == Unit::rate});
    }
  }
  if (plan.has_segments) record_segments(plan, recording);
  return recording;
}

std::vector<double> components_of(const Results& results) {
  std::vector<double> components;
  for (const Statistic& row : results.rows) {
    if (row.series.metric == component_row) components.push_back(row.mean);
  }
  return components;
}

MarketPlan plan_paths(const Plan& plan, Configuration& configuration, RunSettings& run) {
  const ValuationSettings& settings = plan.settings.valuation;
  YieldCurve<double> curve(OpeningMarket::longest);
  plan.extrapolation_in(0).apply(plan.market.opening, curve);
  return plan_risk_neutral_market(plan.market_to_value_on(), settings.risk_neutral_speed,
                                  settings.risk_neutral_volatility, curve.spot, plan.years, plan.curve_length,
                                  configuration, run);
}

class Valuation final : public CompanyModel {
 public:
  Valuation(Plan plan, Configuration& configuration, RunSettings& run)
      : CompanyModel(std::move(plan), configuration),
        paths_(plan_paths(plan_, configuration, run)),
        sampling_(run.sampling),
        valuation_(with_isa([this](auto isa) { return value_at_opening<isa.value>(plan_, paths_); })),
        martingales_(martingale_checks(paths_, sampling_, plan_.settings.valuation.confidence)),
        reduces_variance_(plan_.settings.valuation.reduces_variance && !paths_.file),
        recording_(record_valuation(plan_, reduces_variance_)),
        layout_(recording_.layout) {
    if (reduces_variance_ && configuration.resolved.find_dotted("simulation.paths")->is_default) {
      shared_ = SharedWithWhatIfs::of(configuration, plan_.settings.solvency.reported);
      is_first_valuation_ = !shared_->first_valuation;
      if (is_first_valuation_) shared_->first_valuation = configuration.layers;
    }
    configuration.note_idle_if(
        !shared_, {"valuation.accuracy"}, Idle::in_this_run,
        reduces_variance_ ? "the number of paths is given" : "this valuation is a plain mean");
    layout_.ingredients += 2 * components_ + martingales_.all.size();
    for (const ValuationFigure& figure : figures_of(std::vector(components_, 0.0))) {
      layout_.figures.push_back({std::string(figure.metric.name), 0, true});
    }
    for (std::size_t k = 0; k < components_; ++k)
      layout_.figures.push_back({std::string(component_row), static_cast<double>(k), false, {""}});
    for (const Series& series : martingales_.figures()) layout_.figures.push_back(series);
  }

  [[nodiscard]] const Layout& layout() const override { return layout_; }
  [[nodiscard]] OwnFigures opening_position(const RunSettings& run,
                                            const Execution& execution) const override {
    const Results results = simulate(*this, run, execution);
    return {results.mean("solvency_ratio") * results.mean("scr"), results.mean("scr")};
  }
  void prepare(const Execution& execution) const override { tuning(execution); }
  [[nodiscard]] std::optional<std::uint64_t> paths_needed(const Execution& execution) const override {
    if (!shared_) return std::nullopt;
    if (shared_->paths) return shared_->paths;
    if (!is_first_valuation_)
      return shared_->paths =
                 load_scenario(*shared_->first_valuation).model->paths_needed(execution.part(0, 0));
    return shared_->paths = own_paths_needed(execution.part(0, 0));
  }
  void settle_keys(Node& resolved, const Execution& execution) const override {
    CompanyModel::settle_keys(resolved, execution);
    static_cast<void>(paths_needed(execution));
  }
  [[nodiscard]] std::vector<std::string> notes(const Results& results) const override {
    std::vector<std::string> notes = CompanyModel::notes(results);
    const double error = results.find("solvency_ratio")->std_error,
                 accuracy = plan_.settings.valuation.accuracy;
    if (is_first_valuation_ && error > accuracy) {
      notes.push_back(fmt::format(
          "the solvency ratio's standard error of {} misses valuation.accuracy; about {} paths would reach "
          "it, which --paths sets",
          percent(error, 2),
          grouped(100 *
                  std::ceil(static_cast<double>(results.paths) * std::pow(error / accuracy, 2) / 100))));
    }
    return notes;
  }
  [[nodiscard]] std::unique_ptr<Worker> worker() const override {
    return valuation_->worker(sampling_, recording_, tuning());
  }
  [[nodiscard]] std::unique_ptr<Estimator> estimator() const override {
    return means_estimator(sampling_, layout_.ingredients, [this](const std::vector<double>& means) {
      const auto first = means.begin() + static_cast<std::ptrdiff_t>(recording_.layout.ingredients),
                 shares = first + static_cast<std::ptrdiff_t>(components_);
      std::vector<double> figures(means.begin(), first), components(components_);
      std::transform(first, shares, shares, components.begin(), std::divides());
      for (const ValuationFigure& figure : figures_of(components)) figures.push_back(figure.value);
      figures.insert(figures.end(), components.begin(), components.end());
      figures.insert(figures.end(), shares + static_cast<std::ptrdiff_t>(components_), means.end());
      if (!reduces_variance_) return figures;
      const double net_assets = components[component::net_assets];
      const auto values = values_of(valuation_->known, valuation_->certainty_equivalent, net_assets,
                                    components[component::discretionary_benefits], net_assets);
      figures.insert(figures.end(), values.begin(), values.begin() + valuation_rows::leakage);
      return figures;
    });
  }
  [[nodiscard]] std::vector<std::string_view> leading_metrics() const override {
    return {"solvency_ratio", plan_.metric_of_own_funds(), "scr", "best_estimate", "tvog", "risk_margin"};
  }
  [[nodiscard]] std::vector<Display> headline(const Results& results) const override {
    return {valuation_overview(plan_, results, components_of(results)), martingales_.judge(results).display};
  }
  [[nodiscard]] std::vector<Sheet> sheets(const Results& results) const override {
    return {martingales_.judge(results).sheet, templates_of(plan_, *valuation_, components_of(results))};
  }
  [[nodiscard]] std::vector<std::string> sheet_files() const override {
    return {martingales_.file, std::string(templates_file)};
  }
  [[nodiscard]] std::vector<std::string> failed_tests(const Results& results) const override {
    return martingales_.judge(results).failures;
  }
  [[nodiscard]] std::vector<Sheet> trace(std::uint64_t path) const override {
    return valuation_->trace(sampling_, path);
  }
  [[nodiscard]] std::unique_ptr<Model> market_model() const override {
    return make_market_model(paths_, sampling_, martingales_.confidence);
  }

 private:
  [[nodiscard]] Memory memory() const override { return memory_of_valuation(plan_); }

  /// Made on first use, because it simulates.
  const Tuning& tuning(const Execution& execution = {}) const {
    const std::lock_guard lock(mutex_);
    CompanyModel::prepare(execution);
    if (tuning_) return *tuning_;
    if (!std::exchange(has_life_shocks_, true)) valuation_->add_life_shocks(execution.threads);
    if (!reduces_variance_) return tuning_.emplace();
    const Experience pilot =
        Experience::of_pilot(run_pilot({}, 0, Experience::pilot_rounds, execution.part(0, 0)), appraiser());
    variance_ = pilot.variance;
    return tuning_.emplace(Tuning{pilot.weights, variance_.best_effort()});
  }

  [[nodiscard]] std::uint64_t own_paths_needed(const Execution& execution) const {
    // The margin is for what a pilot misses. The martingale tests need the least number.
    constexpr double margin = 1.5, least = 1024, most = 65536;
    const Tuning& tuned = tuning(execution);
    const auto paths_by = [&](const RatioVariance& variance) {
      return std::clamp(margin * 2 * variance.pairs_for(plan_.settings.valuation.accuracy, tuned.effort),
                        least, most);
    };
    double paths = paths_by(variance_);
    if (paths > 2 * least) {
      // The weights flatter the paths that they were fitted on, most of all where a few paths make the error.
      const auto rounds =
          static_cast<std::size_t>(std::min(paths / 4, 2 * least)) / (2 * Effort::round_pairs);
      RatioVariance anew;
      anew.add(tuned.weights.net(run_pilot(tuned.effort, Effort::longest_stride, rounds, execution)),
               appraiser());
      paths = std::max(paths, paths_by(anew));
    }
    const double step =
        sampling_.method == SamplingMethod::sobol ? Sampling::scrambles * block_size : block_size;
    return static_cast<std::uint64_t>(std::ceil(paths / step) * step);
  }

  /// On draws of its own.
  [[nodiscard]] RawPairs run_pilot(const Effort& effort, std::size_t first_round, std::size_t rounds,
                                   const Execution& execution) const {
    const Sampling own{mix_bits(~sampling_.seed), sampling_.method == SamplingMethod::antithetic
                                                      ? SamplingMethod::antithetic
                                                      : SamplingMethod::random};
    const Tuning none;
    std::vector<std::unique_ptr<ValuationWorker>> workers(execution.threads);
    const auto of_round = [&](std::size_t round, unsigned thread) {
      if (!workers[thread]) workers[thread] = valuation_->worker(own, recording_, none);
      std::string message;
      pack_pairs(message, workers[thread]->sample(effort, first_round + round));
      return message;
    };
    RawPairs all;
    for (std::string_view message : share_out(execution, rounds, of_round)) all.append(unpack_pairs(message));
    return all;
  }

  [[nodiscard]] Appraiser appraiser() const {
    return {plan_.settings.solvency, valuation_->known, components_};
  }

  [[nodiscard]] std::vector<ValuationFigure> figures_of(std::span<const double> means) const {
    std::vector<ValuationFigure> figures =
        valuation_figures(plan_, valuation_->known, valuation_->certainty_equivalent, means);
    std::erase_if(figures, [](const ValuationFigure& figure) { return !figure.is_shown; });
    for (const Study::Figure& figure : of_study_) figures.push_back({figure.metric, figure.value});
    return figures;
  }

  std::vector<Study::Figure> of_study_ =
      plan_.settings.study ? plan_.settings.study->beside_valuation(plan_) : std::vector<Study::Figure>{};
  MarketPlan paths_;
  Sampling sampling_;
  std::unique_ptr<OpeningValuation> valuation_;
  Checks martingales_;
  bool reduces_variance_, is_first_valuation_ = false;
  std::shared_ptr<SharedWithWhatIfs> shared_;  ///< Null unless it chooses its number of paths.
  ValuationRecording recording_;
  Layout layout_;
  std::size_t components_ = component::count_in_all(plan_.settings);
  mutable std::mutex mutex_;
  mutable bool has_life_shocks_ = false;
  mutable std::optional<Tuning> tuning_;
  mutable RatioVariance variance_;
};

}  // namespace

std::unique_ptr<Model> make_valuation(Plan plan, Configuration& configuration, RunSettings& run) {
  return std::make_unique<Valuation>(std::move(plan), configuration, run);
}

std::vector<Metric> valuation_metrics() {
  std::vector<Metric> metrics(value_metrics.begin(), value_metrics.end());
  for (const ValuationFigure& figure : valuation_figures({}, {}, 0, std::vector(component::count(), 0.0)))
    metrics.push_back(figure.metric);
  for (const DeclaredMetric& flow : flow_metrics()) metrics.push_back(flow.metric);
  return metrics;
}

}  // namespace backbook::company
