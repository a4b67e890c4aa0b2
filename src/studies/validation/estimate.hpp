// A number from a sample, which carries its sampling error through any formula.
#pragma once

#include <array>

#include "numerics/sampling.hpp"

namespace backbook::validation {

/// The delete-a-group jackknife. Runs on the same draws have the same groups of paths, so the error of a
/// difference between them takes account of their correlation.
struct Estimate {
  double value = 0;
  std::array<double, Sampling::groups> without_group{};

  static Estimate certain(double value);
  [[nodiscard]] double standard_error() const;
};

}  // namespace backbook::validation
