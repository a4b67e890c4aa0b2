// Finding the number of paths that gives a wanted standard error.
//
// Each attempt is a plain run from the first path. A model's set-up may depend on the number of paths, so
// only a plain run is sure to give the same bytes when its config.yaml is run again.
#pragma once

#include <string>

#include "engine/model.hpp"

namespace backbook {

/// A standard error to reach, for one row of summary.csv.
struct Precision {
  /// Attempts take multiples of this, which fill all of Sobol's scrambles alike.
  static constexpr std::uint64_t step = Sampling::scrambles * block_size;

  std::string metric;
  double year = 0, std_error = 0;

  /// Reads METRIC@YEAR=ERROR. This and `check` throw an InputError.
  static Precision parse(const std::string& text);
  void check(const Layout& layout) const;

  [[nodiscard]] bool reached_by(const Results& results) const;
  /// The paths of the next attempt, after one that fell short.
  [[nodiscard]] std::uint64_t paths_after(const Results& results) const;
  /// "breach in year 5 is 0.21 with a standard error of 0.001 after 20,480 paths"
  [[nodiscard]] std::string account_of(const Results& results) const;
};

}  // namespace backbook
