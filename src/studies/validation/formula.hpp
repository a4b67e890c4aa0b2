// How a study's figure follows from our results: `max(sharp.lapse_rate@1..10 - calm.lapse_rate@1..10)`.
#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "studies/validation/estimate.hpp"

namespace backbook::validation {

/// What is taken over the paths.
struct Measure {
  enum class Kind { mean, variance, percentile };
  Kind kind = Kind::mean;
  double level = 0;  ///< In percent.

  /// "mean", "variance", "median" or "p99.5".
  static std::optional<Measure> parse(std::string_view text);
};

/// RUN.METRIC[:LABEL][@YEAR[..YEAR]][.STATISTIC]
struct Reference {
  std::string run, metric, label;
  double first_year = 0, last_year = 0;
  Measure measure;
  bool names_measure = false;  ///< Otherwise it is the study's usual one.
};

/// One estimate, or one for each of several years.
struct Values {
  std::vector<Estimate> estimates;
  std::vector<double> years;
};

/// What is wrong with a formula. The caller knows where it stands.
struct FormulaError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

using Lookup = std::function<Values(const Reference&)>;

/// `usual` applies to references that name no statistic.
Values evaluate(std::string_view formula, Measure usual, const Lookup& lookup);

}  // namespace backbook::validation
