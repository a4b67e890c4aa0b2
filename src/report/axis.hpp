// An axis with round ticks.
#pragma once

#include <limits>
#include <string>
#include <vector>

#include "report/wording.hpp"

namespace backbook::report {

/// The lowest and highest of some values, leaving out those that do not apply.
struct Extent {
  double low = std::numeric_limits<double>::infinity(), high = -low;

  void include(double value);
  void include(const std::vector<double>& values);
  [[nodiscard]] bool empty() const { return low > high; }
};

struct Axis {
  struct Tick {
    double value;
    std::string label;
  };

  double low = 0, high = 1;
  std::vector<Tick> ticks;
  std::string unit;  ///< Such as "millions"; empty if the labels say it.

  /// From a round value at or below the extent to one at or above it.
  static Axis around(Extent extent, Form form);
  /// Over the extent itself, with as many ticks as have room in `length` pixels.
  static Axis across(Extent extent, Form form, double length);

  /// From 0 at `low` to 1 at `high`.
  [[nodiscard]] double share(double value) const { return (value - low) / (high - low); }
  [[nodiscard]] double widest_label() const;
  [[nodiscard]] std::string titled(const std::string& quantity) const;
};

}  // namespace backbook::report
