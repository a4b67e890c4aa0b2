// The French supervisor's law, after Milliman, "Dynamic lapses following an increase in interest rates"
// (2025).
#pragma once

#include <array>

#include "lapse/situation.hpp"

namespace backbook::lapse {

struct Acpr {
  static constexpr std::string_view
      name = "acpr",
      help = "French practice: an addition to the base rate, by credited rate less benchmark.";
  static constexpr bool uses_benchmark = true;

  std::vector<double> base;
  double alpha = 0, beta = 0, gamma = 0, delta = 0, minimum = 0, maximum = 0;

  static Acpr read(Section& keys) {
    const Range rate = Range::rate(-0.5, 0.5);
    Acpr law{
        read_base_rates(keys),
        keys.number({"alpha",
                     "Where the credited rate less the benchmark is below this, `maximum` is added to the "
                     "lapse rate.",
                     "-5%"},
                    rate),
        keys.number({"beta",
                     "Where the credited rate less the benchmark lies between this and `gamma`, the base "
                     "rate applies.",
                     "-1%"},
                    rate),
        keys.number(
            {"gamma",
             "Where the credited rate less the benchmark is above this, lapses fall below the base rate.",
             "1%"},
            rate),
        keys.number({"delta",
                     "Where the credited rate less the benchmark is above this, `minimum` is added to the "
                     "lapse rate.",
                     "3%"},
                    rate),
        keys.number({"minimum", "The lowest addition to the base lapse rate.", "-5%"}, Range::rate(-1, 1)),
        keys.number({"maximum", "The highest addition to the base lapse rate.", "30%"}, Range::rate(-1, 1))};
    if (keys.sound() && !(law.alpha < law.beta && law.beta <= law.gamma && law.gamma < law.delta)) {
      keys.problem("", "the break points are out of order; make alpha < beta <= gamma < delta");
    }
    return law;
  }

  [[nodiscard]] Reads reads() const { return {base.size(), false}; }

  template <class Number>
  [[nodiscard]] Number rate(const Situation<Number>& cohort) const {
    const std::array<std::pair<double, double>, 4> points{
        {{alpha, maximum}, {beta, 0}, {gamma, 0}, {delta, minimum}}};
    return at_age(base, cohort.age) + line_through(points, Number(-cohort.gap()));
  }
};

}  // namespace backbook::lapse
