// A figure as a paper prints it, and the one rule that says whether ours reproduces it.
#pragma once

#include <optional>
#include <string>

#include "studies/validation/formula.hpp"

namespace backbook::validation {

/// The gap allowed for our own sampling error.
inline constexpr double standard_errors_allowed = 4;
/// The gap allowed for what a paper leaves open, as a share of its figure.
inline constexpr double allowance_with_all_inputs = 0.01, allowance_with_inputs_missing = 0.10;
/// The gap allowed in place of both where the inputs are published figures, in units of their last digit.
inline constexpr double rounding_of_sums = 2;

struct Target {
  enum class Kind { point, range, below, above };
  /// A number, and half a unit of its last digit.
  struct Printed {
    double value = 0, rounding = 0;
  };

  std::string text;
  Kind kind = Kind::point;
  Printed low, high;  ///< The same, but for a range.

  /// "2.86%", "2% to 3%", "below 100%" or "above 0".
  static std::optional<Target> parse(const std::string& text);

  /// One of our numbers in the same unit, with one more digit.
  [[nodiscard]] std::string in_like_form(double value) const;
};

enum class Agreement {
  clear,            ///< Even at the far end of our sampling error.
  within_sampling,  ///< Our sampling error reaches across the edge of the tolerance.
  none,
};

Agreement agreement_of(const Values& ours, const Target& target, double allowance);

/// The lowest and the highest of the years.
std::pair<Estimate, Estimate> extremes_of(const Values& values);

}  // namespace backbook::validation
