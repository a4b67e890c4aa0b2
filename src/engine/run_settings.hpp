// The keys that every model has: how many paths, drawn how, and which statistics.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "input/keys.hpp"
#include "numerics/sampling.hpp"

namespace backbook {

struct RunSettings {
  std::uint64_t paths = 0;
  Sampling sampling;
  std::vector<double> percentiles;        ///< In percent.
  std::vector<std::string> path_metrics;  ///< What goes to paths.csv.

  /// The percentiles as shares from 0 to 1.
  [[nodiscard]] std::vector<double> levels() const;
};

struct SimulationDefaults {
  std::string_view paths = "10000";
  std::string_view sampling = "random";
};

/// Reads `simulation`. `more` reads the model's own keys there, such as `years`.
void read_simulation(Section& root, RunSettings& settings, const Section::Reader& more = {},
                     const SimulationDefaults& defaults = {});

/// Reads `output`, likewise.
void read_output(Section& root, RunSettings& settings, const Section::Reader& more = {});

}  // namespace backbook
