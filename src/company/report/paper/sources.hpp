// The result folders of one company, by the part that each plays in its paper.
#pragma once

#include "report/sweep_points.hpp"

namespace backbook::report {

struct Sources {
  std::optional<Run> stochastic, one_path, valuation;
  std::vector<NamedCases> sensitivities, stresses;
  Folders searches, comparisons;
  Folders rest;  ///< Those that the paper has no place for, and the runs that they are laid over.

  /// The run that year 0 is read from; a market-consistent one if there is any. Null if all are stressed
  /// cases.
  [[nodiscard]] const Run* opening() const;
  /// The run that the statements by year are read from: a certain path if there is one, or else the means of
  /// many.
  [[nodiscard]] const Run* plan() const;
  /// Whether the paper takes figures from this folder, which is one of those given.
  [[nodiscard]] bool draw_on(const Folder* folder) const;
};

/// Nothing unless all are of one company with a book of its own, and one of them has more than a grid, a
/// search or a comparison.
std::optional<Sources> sources_of(const Folders& folders);

/// A sentence for each folder whose model or tables differ from those of `first`.
std::vector<std::string> mismatches(const Folder& first, const Folders& folders);

bool is_valuation(const Run& run);
bool is_market_consistent(const Run& run);

}  // namespace backbook::report
