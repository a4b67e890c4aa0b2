// Italian practice, after Milliman, "Dynamic lapses following an increase in interest rates" (2025).
#pragma once

#include "lapse/situation.hpp"

namespace backbook::lapse {

struct PiecewiseLinear {
  static constexpr std::string_view name = "piecewise_linear",
                                    help =
                                        "Italian practice: the base rate times a line through given points.";
  static constexpr bool uses_benchmark = true;

  std::vector<double> base;
  Section::Points points;

  static PiecewiseLinear read(Section& keys) {
    return {read_base_rates(keys),
            keys.points({"points",
                         "Points of [benchmark less credited rate, multiple of the base rate], flat beyond "
                         "the ends. The default is illustrative.",
                         "[[-3%, 0.7], [-1%, 1], [1%, 1], [3%, 1.3]]"},
                        Range::rate(-1, 1), Range::number(0, 1000))};
  }

  [[nodiscard]] Reads reads() const { return {base.size(), false}; }

  template <class Number>
  [[nodiscard]] Number rate(const Situation<Number>& cohort) const {
    return at_age(base, cohort.age) * line_through(points, cohort.gap());
  }
};

}  // namespace backbook::lapse
