// The keys of `model: contagion`.
#pragma once

#include "engine/run_settings.hpp"
#include "studies/contagion/process.hpp"

namespace backbook::contagion {

/// The fixed stresses that the simulated tail is set beside.
struct Shocks {
  double policies = 0, lapse_up = 0, mass_lapse = 0, s_curve = 0;
};

struct Settings {
  Process process;
  Shocks shocks;
  int years = 0, periods_per_year = 0;
  double event_budget = 0, tail_level = 0;

  [[nodiscard]] int periods() const { return years * periods_per_year; }
};

Settings read_settings(Section& root, RunSettings& run);

}  // namespace backbook::contagion
