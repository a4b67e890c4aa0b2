#include "studies/contagion/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/sheet.hpp"

namespace backbook::contagion {
namespace {

constexpr double most_events_per_path = 1e7, most_triggers_per_path = 1e5;
/// Limits on |net decay| x periods: the first bounds the work on the closed forms, the second their size.
constexpr double most_decay = 1e6, most_growth = 300;

std::string about(double count) { return count < 1e12 ? grouped(count) : fmt::format("{:.1e}", count); }

std::string explosion(const Process& process) {
  return fmt::format("the process is explosive, as imitation_jump ({:g}) is not below decay ({:g})",
                     process.imitation_jump, process.decay);
}

void check_closed_forms(const Settings& settings, const Configuration& configuration) {
  const Process& process = settings.process;
  const double decay = process.net_decay() * settings.periods();
  if (-decay > most_growth) {
    throw configuration.error(
        "intensity.imitation_jump",
        fmt::format("{}, and lapses would multiply by e^{:.0f}, past any event budget; lower it or shorten "
                    "the horizon",
                    explosion(process), -decay));
  }
  if (decay > most_decay) {
    throw configuration.error(
        "intensity.decay", fmt::format("(decay - imitation_jump) x periods is {}, past the limit of {}; give "
                                       "the decay per period, or shorten the horizon",
                                       about(decay), about(most_decay)));
  }
  const double triggers = TriggerRate(process.market).most_expected(settings.periods());
  if (process.has_triggers() && triggers > most_triggers_per_path) {
    throw configuration.error(
        "market.barrier",
        fmt::format("a path expects about {} triggers, past the event budget's limit of {}; "
                    "raise the barrier, or give drift and volatility per period",
                    about(triggers), about(most_triggers_per_path)));
  }
}

void check_budget(const Plan& plan, const Configuration& configuration) {
  const Process& process = plan.settings.process;
  const std::string cause = process.net_decay() > 0 ? "" : explosion(process) + ", and ";
  if (plan.events_per_path > most_events_per_path) {
    throw configuration.error(
        "intensity", fmt::format("{}a path expects {} events, past the event budget's limit of {} a path; "
                                 "lower the intensity or its jumps, or shorten the horizon",
                                 cause, about(plan.events_per_path), about(most_events_per_path)));
  }
  const double events = plan.events_per_path * static_cast<double>(plan.run.paths);
  if (events > plan.settings.event_budget) {
    throw configuration.error(
        "simulation.event_budget",
        fmt::format("{}the run expects {} events, past the event budget of {}; use at most {} paths, or "
                    "raise the budget",
                    cause, about(events), about(plan.settings.event_budget),
                    about(std::floor(plan.settings.event_budget / plan.events_per_path))));
  }
}

}  // namespace

Plan make_plan(const Settings& settings, const RunSettings& run, const Configuration& configuration) {
  check_closed_forms(settings, configuration);
  const Process& process = settings.process;
  Plan plan{settings, run, ExactMoments(process, settings.periods())};
  plan.at_horizon = plan.exact.means(settings.periods());
  // Below the floor, lapses are proposed at the floor's rate, and those that are turned down cost time too.
  const double turned_down =
      std::max(process.floor - process.initial, 0.0) * response(process.decay, settings.periods());
  plan.events_per_path = plan.at_horizon.lapses + plan.at_horizon.triggers + turned_down;
  check_budget(plan, configuration);
  return plan;
}

}  // namespace backbook::contagion
