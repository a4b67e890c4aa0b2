// `model: unit_linked`, as the engine sees it.
#include <mutex>

#include "engine/means_estimator.hpp"
#include "engine/scenario.hpp"
#include "studies/unit_linked/displays.hpp"
#include "studies/unit_linked/figures.hpp"
#include "studies/unit_linked/trace.hpp"

namespace backbook::unit_linked {
namespace {

class UnitLinkedModel final : public Model {
 public:
  UnitLinkedModel(Plan plan, RunSettings settings) : plan_(std::move(plan)), settings_(std::move(settings)) {
    layout_.series.push_back({"discounted_profits"});
    for (const auto& [item, year] : yearly_rows(plan_)) {
      layout_.series.push_back({std::string(name_of(item)), static_cast<double>(year)});
    }
    layout_.ingredients = Design(plan_).size;
    for (Figure& figure : figures_of(plan_, std::vector<double>(layout_.ingredients))) {
      layout_.figures.push_back(std::move(figure.series));
    }
  }

  [[nodiscard]] const Layout& layout() const override { return layout_; }
  void prepare(const Execution& execution) const override { study(execution); }
  [[nodiscard]] std::unique_ptr<Worker> worker() const override { return study().main_pass.worker(); }

  [[nodiscard]] std::unique_ptr<Estimator> estimator() const override {
    return means_estimator(settings_.sampling, layout_.ingredients, [this](const std::vector<double>& means) {
      std::vector<double> values;
      for (const Figure& figure : figures_of(plan_, study().with_own_findings(means)))
        values.push_back(figure.value);
      return values;
    });
  }

  /// The market's seven numbers a month, and each run's schedule and control variates.
  [[nodiscard]] double worker_bytes() const override {
    const Design design(plan_);
    const auto runs = static_cast<double>(design.size - design.standard);
    return block_size * sizeof(double) * (7.0 * plan_.months + (runs + yearly_count) * plan_.years()) +
           runs * plan_.months * sizeof(Month);
  }

  [[nodiscard]] std::vector<Display> headline(const Results& results) const override {
    return headline_of(plan_, results);
  }
  [[nodiscard]] std::vector<Display> totals() const override { return totals_of(plan_); }
  [[nodiscard]] std::vector<Sheet> trace(std::uint64_t path) const override {
    return trace_path(plan_, settings_.sampling, path);
  }

 private:
  /// Made on first use, because it simulates.
  const Study& study(const Execution& execution = {}) const {
    const std::lock_guard lock(mutex_);
    if (!study_) study_.emplace(plan_, settings_, yearly_rows(plan_), execution);
    return *study_;
  }

  Plan plan_;
  RunSettings settings_;
  Layout layout_;
  mutable std::mutex mutex_;
  mutable std::optional<Study> study_;
};

ModelBuilder read_model(Section& root, RunSettings& run_settings) {
  return [settings = read_settings(root, run_settings)](Configuration& configuration, RunSettings& run) {
    if (settings.deterministic) run.paths = 1;
    note_idle_keys(settings, configuration);
    return std::make_unique<UnitLinkedModel>(make_plan(settings, configuration), run);
  };
}

const ModelRegistration registration(
    {"unit_linked",
     "Unit-linked policies: the present value of future profits and the SCR.",
     read_model,
     metrics,
     {"solvency_ratio", "pvfp", "scr"}});

}  // namespace
}  // namespace backbook::unit_linked
