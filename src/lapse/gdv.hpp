// The German industry model, after Milliman, "Dynamic lapses following an increase in interest rates" (2025).
#pragma once

#include "lapse/situation.hpp"

namespace backbook::lapse {

struct Gdv {
  static constexpr std::string_view
      name = "gdv",
      help = "German practice: the base rate is scaled up once the gap passes a threshold.";
  static constexpr bool uses_benchmark = true;

  std::vector<double> base;
  double threshold = 0, factor = 0;

  static Gdv read(Section& keys) {
    return {read_base_rates(keys),
            keys.number({"threshold", "The gap (benchmark less credited rate) that is tolerated.", "2%"},
                        Range::rate(-1, 1)),
            keys.number({"factor", "The relative rise in lapses per unit of further gap.", "20"},
                        Range::number(0, 1e4))};
  }

  [[nodiscard]] Reads reads() const { return {base.size(), false}; }

  template <class Number>
  [[nodiscard]] Number rate(const Situation<Number>& cohort) const {
    return at_age(base, cohort.age) * (1.0 + factor * max(cohort.gap() - threshold, 0.0));
  }
};

}  // namespace backbook::lapse
