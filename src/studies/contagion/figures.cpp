#include "studies/contagion/figures.hpp"

#include <algorithm>

#include "engine/means_estimator.hpp"
#include "studies/contagion/long_run.hpp"
#include "studies/contagion/tail_estimator.hpp"

namespace backbook::contagion {
namespace {

constexpr std::array<Metric, 2> path_metrics{{
    {"intensity", Unit::number, "Expected lapses per period at that moment, in the whole portfolio."},
    {"lapses", Unit::count, "Lapses since the start."},
}};
constexpr Metric triggers_metric{"triggers", Unit::count, "Market triggers up to the horizon."};
constexpr std::array<Metric, 2> exact_metrics{{
    {"intensity_exact", Unit::number, "The mean of `intensity`, in closed form."},
    {"lapses_exact", Unit::count, "The mean of `lapses`, in closed form."},
}};

/// What the figures at the horizon are read from.
struct Horizon {
  const Plan& plan;
  double exact_variance;
  LongRun limit;  ///< All NaN if there is none.
  double variance = 0;
  Tail tail;

  [[nodiscard]] const Shocks& shocks() const { return plan.settings.shocks; }
  /// The lapses that a constant intensity would give.
  [[nodiscard]] double central() const { return plan.settings.process.initial * plan.settings.periods(); }
};

struct HorizonFigure {
  Metric metric;
  double (*value)(const Horizon&);
};

constexpr std::array<HorizonFigure, 14> horizon_figures{{
    {{"triggers_exact", Unit::count, "The mean of `triggers`, in closed form."},
     [](const Horizon& h) { return h.plan.at_horizon.triggers; }},
    {{"intensity_variance", Unit::number, "The variance of `intensity` over the paths, at the horizon."},
     [](const Horizon& h) { return h.variance; }},
    {{"intensity_variance_exact", Unit::number,
      "The variance of `intensity` at the horizon, in closed form."},
     [](const Horizon& h) { return h.exact_variance; }},
    {{"lapses_var", Unit::count, "Value at risk of `lapses` at the horizon, at `output.tail_level`."},
     [](const Horizon& h) { return h.tail.value_at_risk; }},
    {{"lapses_tvar", Unit::count, "Tail value at risk: the mean of the values at risk of all higher levels."},
     [](const Horizon& h) { return h.tail.tail_value_at_risk; }},
    {{"lapses_central", Unit::count, "Lapses up to the horizon if the intensity kept its initial value."},
     [](const Horizon& h) { return h.central(); }},
    {{"lapses_up_shock", Unit::count, "`lapses_central` under the Solvency II lapse-up shock."},
     [](const Horizon& h) { return h.central() * (1 + h.shocks().lapse_up); }},
    {{"lapses_mass_shock", Unit::count, "`lapses_central` plus the Solvency II mass lapse."},
     [](const Horizon& h) { return h.central() + h.shocks().mass_lapse * h.shocks().policies; }},
    {{"lapses_s_curve_shock", Unit::count, "`lapses_central` plus an S-curve's ceiling in every year."},
     [](const Horizon& h) {
       return h.central() + h.shocks().s_curve * h.shocks().policies * h.plan.settings.years;
     }},
    {{"long_run_intensity", Unit::number,
      "The limit of the mean intensity: (structural + market) / contagion. Empty if there is none."},
     [](const Horizon& h) { return h.limit.level(); }},
    {{"long_run_structural", Unit::number, "The structural part of the long-run intensity: decay x floor."},
     [](const Horizon& h) { return h.limit.structural; }},
    {{"long_run_market", Unit::number,
      "The market part of the long-run intensity: the mean market jump x triggers per period."},
     [](const Horizon& h) { return h.limit.market; }},
    {{"long_run_contagion", Unit::number,
      "The contagion part of the long-run intensity: decay less the mean imitation jump."},
     [](const Horizon& h) { return h.limit.contagion; }},
    {{"long_run_variance", Unit::number, "The limit of the variance of the intensity."},
     [](const Horizon& h) { return h.limit.variance; }},
}};

class FigureEstimator final : public Estimator {
 public:
  explicit FigureEstimator(const Plan& plan)
      : known_{plan, plan.exact.intensity_variance(plan.settings.periods()),
               long_run(plan.settings.process)
                   .value_or(LongRun{not_applicable, not_applicable, not_applicable, not_applicable})},
        variance_(means_estimator(plan.run.sampling, Rows::squared_deviation + 1, variance_of)),
        tail_(plan.settings.tail_level) {
    const std::size_t periods = plan.settings.periods();
    exact_.resize(2 * periods);
    for (std::size_t i = 0; i < periods; ++i) {
      const Means means = plan.exact.means(static_cast<double>(i + 1));
      exact_[i] = means.intensity;
      exact_[periods + i] = means.lapses;
    }
  }

  void add(const Block& block) override {
    variance_->add(block);
    for (std::size_t path = 0; path < block.count; ++path) {
      tail_.add(block.row(Rows::final_lapses)[path],
                known_.plan.run.sampling.group_of(block.first_path + path));
    }
  }

  [[nodiscard]] std::vector<double> figures(std::optional<std::size_t> without_group) const override {
    Horizon horizon = known_;
    horizon.variance = variance_->figures(without_group).front();
    horizon.tail = tail_.tail(without_group);
    std::vector<double> values = exact_;
    for (const HorizonFigure& figure : horizon_figures) values.push_back(figure.value(horizon));
    return values;
  }

 private:
  static std::vector<double> variance_of(const std::vector<double>& means) {
    return {std::max(means[Rows::squared_deviation] - means[Rows::deviation] * means[Rows::deviation], 0.0)};
  }

  Horizon known_;
  std::vector<double> exact_;
  std::unique_ptr<Estimator> variance_;
  TailEstimator tail_;
};

std::vector<Series> in_every_period(const std::array<Metric, 2>& list, const Settings& settings) {
  std::vector<Series> rows;
  for (const Metric& metric : list) {
    for (int period = 1; period <= settings.periods(); ++period)
      rows.push_back({std::string(metric.name), static_cast<double>(period) / settings.periods_per_year});
  }
  return rows;
}

}  // namespace

std::vector<Metric> metrics() {
  std::vector<Metric> all{path_metrics[0], path_metrics[1], triggers_metric, exact_metrics[0],
                          exact_metrics[1]};
  for (const HorizonFigure& figure : horizon_figures) all.push_back(figure.metric);
  return all;
}

Layout layout_of(const Settings& settings) {
  const double horizon = settings.years;
  Layout layout{in_every_period(path_metrics, settings), Rows::ingredients,
                in_every_period(exact_metrics, settings)};
  layout.series.push_back({std::string(triggers_metric.name), horizon});
  for (const HorizonFigure& figure : horizon_figures) {
    const std::string_view name = figure.metric.name;
    layout.figures.push_back({std::string(name), horizon, name.starts_with("long_run")});
  }
  return layout;
}

std::unique_ptr<Estimator> make_estimator(const Plan& plan) {
  return std::make_unique<FigureEstimator>(plan);
}

}  // namespace backbook::contagion
