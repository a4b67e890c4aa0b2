#include "studies/contagion/displays.hpp"

#include <fmt/format.h>

#include "studies/contagion/long_run.hpp"

namespace backbook::contagion {
namespace {

Display moments_display(const Settings& settings, const Results& results) {
  Display display{fmt::format("After {} periods", grouped(settings.periods())),
                  {"", "simulated", "std. error", "exact"}};
  const auto add = [&](const char* label, const std::string& metric, int decimals) {
    const Statistic& row = *results.find(metric, settings.years);
    display.rows.push_back({label, grouped(row.mean, decimals), grouped(row.std_error, decimals),
                            grouped(results.mean(metric + "_exact", settings.years), decimals)});
  };
  add("Mean lapses", "lapses", 2);
  add("Mean triggers", "triggers", 2);
  add("Mean intensity", "intensity", 4);
  add("Variance of the intensity", "intensity_variance", 4);
  return display;
}

Display tail_display(const Settings& settings, const Results& results) {
  Display display{"The tail beside fixed shocks", {"", "lapses", "std. error", "share of policies"}};
  const auto add = [&](const std::string& label, const char* metric, bool simulated) {
    const Statistic& row = *results.find(metric, settings.years);
    display.rows.push_back({label, grouped(row.mean, 1), simulated ? grouped(row.std_error, 1) : "",
                            percent(row.mean / settings.shocks.policies)});
  };
  add(fmt::format("VaR at {:.10g}%", 100 * settings.tail_level), "lapses_var", true);
  add(fmt::format("TVaR at {:.10g}%", 100 * settings.tail_level), "lapses_tvar", true);
  add("Initial intensity held", "lapses_central", false);
  add("Solvency II lapse up", "lapses_up_shock", false);
  add("Solvency II mass lapse", "lapses_mass_shock", false);
  add("S-curve at its ceiling", "lapses_s_curve_shock", false);
  display.footnote = "The portfolio never shrinks, so a share can pass 100%.";
  return display;
}

Display long_run_display(const Process& process) {
  const std::optional<LongRun> limit = long_run(process);
  if (!limit) {
    return {.title =
                "There is no long-run level: imitation_jump is not below decay, so the process is "
                "explosive."};
  }
  return {"Long run",
          {"", "exact"},
          {{"Mean intensity = (structural + market) / contagion", grouped(limit->level(), 4)},
           {"  structural", grouped(limit->structural, 4)},
           {"  market", grouped(limit->market, 4)},
           {"  contagion", grouped(limit->contagion, 4)},
           {"Variance of the intensity", grouped(limit->variance, 4)}}};
}

}  // namespace

std::vector<Display> headline_of(const Settings& settings, const Results& results) {
  Display tail = tail_display(settings, results);
  if (results.mean("lapses_tvar", settings.years) > settings.shocks.policies) {
    tail.footnote +=
        fmt::format("{}The portfolio never shrinks, so lapses in the tail exceed its {} policies.",
                    tail.footnote.empty() ? "" : "\n", grouped(settings.shocks.policies));
  }
  return {moments_display(settings, results), tail, long_run_display(settings.process)};
}

std::vector<Display> totals_of(const Plan& plan) {
  const Process& process = plan.settings.process;
  const Display work{
      "Expected",
      {"", "total"},
      {{"Periods", grouped(plan.settings.periods())},
       {"Lapses that one lapse directly provokes", grouped(process.imitation_jump / process.decay, 3)},
       {"Lapses on a path", grouped(plan.at_horizon.lapses, 2)},
       {"Triggers on a path", grouped(plan.at_horizon.triggers, 2)},
       {"Events in the run", grouped(plan.events_per_path * static_cast<double>(plan.run.paths))},
       {"Event budget", grouped(plan.settings.event_budget)}}};
  return {work, long_run_display(process)};
}

std::vector<std::string> notes_on(const Settings& settings, const Results& results) {
  std::vector<std::string> notes;
  const Statistic& lapses = *results.find("lapses", settings.years);
  if (results.mean("lapses_exact", settings.years) - lapses.mean > 4 * lapses.std_error + 1e-9) {
    notes.emplace_back(
        "the simulated mean is far below the exact one: this sample lacks the rare, long runs of lapses, so "
        "its standard errors are too small; use more paths");
  }
  return notes;
}

}  // namespace backbook::contagion
