#include "studies/insurer/insurer.hpp"

#include "input/layers.hpp"
#include "input/study.hpp"
#include "input/yaml.hpp"
#include "studies/insurer/kernels.hpp"
#include "studies/insurer/metrics.hpp"
#include "studies/insurer/projection.hpp"

namespace backbook::company::studies {
namespace {

std::vector<Study::Figure> as_figures(const ShortcutFigures& found) {
  using enum Unit;
  return {
      {{"best_estimate_shortcut", amount,
        "Valuation of a study: the shortcut's best estimate, with any profit-sharing reserve."},
       found.best_estimate},
      {{"risk_margin_shortcut", amount, "Valuation of a study: the shortcut's risk margin."},
       found.risk_margin},
      {{"own_funds_shortcut", amount, "Valuation of a study: the shortcut's own funds."}, found.own_funds},
      {{"scr_shortcut", amount, "Valuation of a study: the shortcut's SCR."}, found.scr},
      {{"solvency_ratio_shortcut", rate, "Valuation of a study: the shortcut's solvency ratio."},
       found.solvency_ratio}};
}

std::vector<Metric> all_study_metrics() {
  std::vector<Metric> metrics;
  for (const StudyMetric& declared : study_metrics()) metrics.push_back(declared.metric);
  metrics.push_back(correlation_by_cohort);
  for (const Study::Figure& figure : as_figures({})) metrics.push_back(figure.metric);
  return metrics;
}

std::shared_ptr<Study> open_study(Section& root) {
  static const Node conventions = read_yaml(shipped_folder() / "data/studies/conventions.yaml");
  if (!root.is_being_described() && is_study(root.written())) root.follow(conventions);
  return std::make_shared<Insurer>(has_own_holdings(root.written()));
}

const StudyRegistration insurer_layer(open_study, all_study_metrics);

}  // namespace

void Insurer::take_note_of(const Plan& plan, const Configuration& configuration) {
  if (plan.settings.valuation_mode) return;
  before_stress = shortcut_figures_of(plan);
  if (before_stress.liabilities <= 0 && own.fire_sales.sector_reserves > 0) {
    throw configuration.error(
        "fire_sales.sector_reserves",
        "cannot scale up an insurer whose future premiums outweigh its benefits; set it to 0");
  }
}

std::unique_ptr<Model> Insurer::projection(Plan plan, Configuration& configuration,
                                           const RunSettings& run) const {
  return make_shortcut_projection(std::move(plan), configuration, run);
}

std::unique_ptr<Study::OnLanes> Insurer::on_lanes(const Plan& plan, Isa isa) const {
  return with_isa([&](auto chosen) { return make_study_path<chosen.value>(plan); }, isa);
}

std::vector<Study::Figure> Insurer::beside_valuation(const Plan& plan) const {
  return first_beyond_shortcut(plan) ? std::vector<Figure>{} : as_figures(shortcut_figures_of(plan));
}

}  // namespace backbook::company::studies
