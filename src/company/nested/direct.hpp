// Nodes that are valued on inner paths of their own, to an accuracy or on so many paths.
#pragma once

#include "company/nested/year_end.hpp"

namespace backbook::company {

struct DirectValue {
  ValuedNode node;
  Headline std_errors{};
};

struct DirectGoal {
  std::optional<std::size_t> paths;  ///< For every run. Without it, `error` decides.
  /// The solvency ratio's standard error: the one that the first paths are to reach, and the most that may be
  /// left.
  double first_error = 0, most_error = 0;
  bool is_relative = false;  ///< Whether these are shares of a ratio that is above 100%.
};

struct DirectValues {
  std::vector<DirectValue> values;
  Experience experience;  ///< Of their own paths.
};

DirectValues value_directly(YearEndNodes& year_end, std::span<const std::uint64_t> paths,
                            const Experience& earlier, const DirectGoal& goal,
                            const SolvencySettings& settings, const Execution& execution);

/// From a pilot at the node of path 0.
Experience run_pilot(YearEndNodes& year_end, const SolvencySettings& settings, const Execution& execution);

}  // namespace backbook::company
