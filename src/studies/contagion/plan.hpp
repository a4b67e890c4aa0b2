// All that is known before the first path: the settings, the exact means and the cost of the run.
#pragma once

#include "studies/contagion/exact_moments.hpp"
#include "studies/contagion/settings.hpp"

namespace backbook::contagion {

/// Where a path's values go in a Block: the series, then the ingredients.
struct Rows {
  enum Ingredient : std::size_t { deviation, squared_deviation, final_lapses, ingredients };

  std::size_t periods = 0;

  /// Periods count from 1.
  [[nodiscard]] static std::size_t intensity(std::size_t period) { return period - 1; }
  [[nodiscard]] std::size_t lapses(std::size_t period) const { return periods + period - 1; }
  [[nodiscard]] std::size_t triggers() const { return 2 * periods; }
  [[nodiscard]] std::size_t ingredient(Ingredient which) const { return triggers() + 1 + which; }
};

struct Plan {
  Settings settings;
  RunSettings run;
  ExactMoments exact;
  Means at_horizon;
  double events_per_path = 0;  ///< Expected.
};

/// Throws an InputError if the run would pass the event budget or one of the model's limits.
Plan make_plan(const Settings& settings, const RunSettings& run, const Configuration& configuration);

}  // namespace backbook::contagion
