// `model: contagion` as the engine sees it.
#include <fmt/format.h>

#include "engine/scenario.hpp"
#include "studies/contagion/displays.hpp"
#include "studies/contagion/figures.hpp"
#include "studies/contagion/long_run.hpp"
#include "studies/contagion/paths.hpp"

namespace backbook::contagion {
namespace {

constexpr double most_traced_events = 1e6, fewest_tail_paths = 10;

class ContagionModel final : public Model {
 public:
  explicit ContagionModel(Plan plan) : plan_(std::move(plan)), layout_(layout_of(plan_.settings)) {}

  [[nodiscard]] const Layout& layout() const override { return layout_; }
  [[nodiscard]] std::unique_ptr<Worker> worker() const override {
    return with_isa([&](auto isa) { return make_worker<isa.value>(plan_); });
  }
  [[nodiscard]] std::unique_ptr<Estimator> estimator() const override { return make_estimator(plan_); }
  /// A trigger takes 256 bytes on the widest lane, and the busiest path may have four times the mean.
  [[nodiscard]] double worker_bytes() const override { return 4 * 256 * plan_.at_horizon.triggers; }

  [[nodiscard]] std::vector<Display> headline(const Results& results) const override {
    return headline_of(plan_.settings, results);
  }
  [[nodiscard]] std::vector<Display> totals() const override { return totals_of(plan_); }

  [[nodiscard]] std::vector<std::string> notes(const Results& results) const override {
    return notes_on(plan_.settings, results);
  }

  [[nodiscard]] std::vector<std::string> sheet_files() const override { return {"sensitivities.csv"}; }
  [[nodiscard]] std::vector<Sheet> sheets(const Results&) const override {
    Sheet sheet{sheet_files().front(),
                {"parameter", "value", "derivative", "elasticity", "structural_elasticity",
                 "market_elasticity", "contagion_elasticity"}};
    for (const Sensitivity& row : sensitivities(plan_.settings.process)) {
      sheet.rows.push_back({row.parameter, row.value, row.derivative, row.elasticity,
                            row.structural_elasticity, row.market_elasticity, row.contagion_elasticity});
    }
    return {sheet};
  }

  [[nodiscard]] std::vector<Sheet> trace(std::uint64_t path) const override {
    if (plan_.events_per_path > most_traced_events) {
      throw InputError(
          fmt::format("a path expects {} events, past a trace's limit of {}; shorten the horizon",
                      grouped(plan_.events_per_path), grouped(most_traced_events)));
    }
    constexpr std::array kinds{"lapse", "trigger", "period_end"};
    Sheet sheet{"events.csv", {"year", "time", "event", "jump", "intensity", "lapses", "triggers"}};
    for (const Event& event : with_isa([&](auto isa) { return events_on_path<isa.value>(plan_, path); })) {
      sheet.rows.push_back({event.time / plan_.settings.periods_per_year, event.time,
                            kinds.at(static_cast<std::size_t>(event.kind)), event.jump, event.intensity,
                            event.lapses, event.triggers});
    }
    return {sheet};
  }

 private:
  Plan plan_;
  Layout layout_;
};

ModelBuilder read_contagion(Section& root, RunSettings& run_settings) {
  return [settings = read_settings(root, run_settings)](Configuration& configuration, RunSettings& run) {
    if ((1 - settings.tail_level) * static_cast<double>(run.paths) < fewest_tail_paths - 1e-6) {
      configuration.notes.push_back(
          fmt::format("fewer than {} paths lie in the tail, so lapses_var, lapses_tvar and their standard "
                      "errors are unreliable; use at least {} paths",
                      fewest_tail_paths, grouped(fewest_tail_paths / (1 - settings.tail_level))));
    }
    if (!settings.process.has_triggers())
      configuration.note_idle("market", Idle::in_this_run, "intensity.market_jump is 0");
    return std::make_unique<ContagionModel>(make_plan(settings, run, configuration));
  };
}

const ModelRegistration contagion_model({"contagion",
                                         "Lapses that feed on each other and on rises in the market rate.",
                                         read_contagion,
                                         metrics,
                                         {"lapses", "lapses_var", "lapses_tvar"},
                                         {"simulation.periods_per_year"}});

}  // namespace
}  // namespace backbook::contagion
