#include "studies/contagion/settings.hpp"

namespace backbook::contagion {
namespace {

void read_horizon(Section& keys, Settings& settings) {
  settings.years = keys.integer({"years", "The years to simulate.", "1"}, Range::whole_years(1, most_years));
  settings.periods_per_year = keys.integer(
      {"periods_per_year", "The unit of time of every rate, and the spacing of the results.", "250"},
      Range::count(1, 1000));
  settings.event_budget = keys.number(
      {"event_budget", "A run is refused if it expects more lapses and triggers, over all paths.", "1e11"},
      Range::count(1, 1e15));
}

void read_intensity(Section& keys, Process& process) {
  const Range lapses = Range::number(0, 1e9);
  process.initial =
      keys.number({"initial", "Lapses per period in the whole portfolio at the start."}, lapses);
  process.floor = keys.number({"floor", "The level to which the intensity decays between jumps."}, lapses);
  process.decay = keys.number({"decay", "The speed at which the intensity decays to its floor, per period."},
                              Range::number(0, 1e4).without_low());
  process.imitation_jump =
      keys.number({"imitation_jump", "The mean rise in intensity after a lapse; 0 turns imitation off."},
                  Range::number(0, 1e4));
  process.market_jump = keys.number(
      {"market_jump", "The mean rise in intensity after a market trigger; 0 turns triggers off."}, lapses);
}

void read_market(Section& keys, Market& market) {
  market.drift = keys.number({"drift", "The market rate's mean relative change per period; may be negative."},
                             Range::rate(-5, 5));
  market.volatility =
      keys.number({"volatility", "The volatility of the market rate's relative change over one period."},
                  Range::rate(1e-6, 5));
  market.barrier = keys.number(
      {"barrier", "A trigger fires when the rate has risen by this share of itself since the last one."},
      Range::rate(1e-6, 5));
}

void read_shocks(Section& keys, Shocks& shocks) {
  shocks.policies = keys.number(
      {"policies", "The size of the portfolio. It does not cap the lapses.", "1000"}, Range::count(1, 1e12));
  shocks.lapse_up =
      keys.number({"lapse_up", "Solvency II: the relative rise in lapses.", "50%"}, Range::rate(0, 5));
  shocks.mass_lapse =
      keys.number({"mass_lapse", "Solvency II: the share of policies lost at once.", "40%"}, Range::share());
  shocks.s_curve =
      keys.number({"s_curve", "The further share of policies lost each year at an S-curve's ceiling.", "30%"},
                  Range::share());
}

}  // namespace

Settings read_settings(Section& root, RunSettings& run) {
  Settings settings;
  read_simulation(root, run, [&](Section& keys) { read_horizon(keys, settings); });
  if (run.sampling.method != SamplingMethod::random) {
    root.problem("simulation.sampling",
                 "the contagion model takes a different number of draws on each path, so it cannot pair or "
                 "spread them; write random");
  }
  root.section({"intensity", "The expected lapses per period, and what moves them."},
               [&](Section& keys) { read_intensity(keys, settings.process); });
  root.section({"market", "The market rate, whose rises trigger lapses."},
               [&](Section& keys) { read_market(keys, settings.process.market); });
  root.section({"shocks", "Fixed stresses to compare with the tail. They do not affect the paths."},
               [&](Section& keys) { read_shocks(keys, settings.shocks); });
  read_output(root, run, [&](Section& keys) {
    settings.tail_level = keys.number({"tail_level", "The level of `lapses_var` and `lapses_tvar`.", "99.5%"},
                                      Range::share().without_low().without_high());
  });
  return settings;
}

}  // namespace backbook::contagion
