// Berdin, Gründl and Kubitza (2017, ICIR Working Paper 28/16), equation 7.
#pragma once

#include "lapse/situation.hpp"

namespace backbook::lapse {

struct DoubleExponential {
  static constexpr std::string_view
      name = "double_exponential",
      help = "Lapses rise as the 10-year rate passes the guarantee, and fade with age.";
  static constexpr bool uses_benchmark = false;

  double minimum = 0, mean = 0, deviation = 0, guarantee_weight = 0, age_weight = 0;
  bool common_shock = false;

  static DoubleExponential read(Section& keys) {
    const Range weight = Range::number(-100, 100);
    return {
        keys.number({"minimum", "The rate that remains when staying is attractive.", "1%"}, Range::share()),
        keys.number({"mean", "The mean of the common term.", "-0.8199"}, weight),
        keys.number({"deviation", "The standard deviation of the common term.", "0.5062"},
                    Range::number(0, 10)),
        keys.number({"guarantee_weight", "The weight on guarantee less 10-year rate, in points.", "0.3707"},
                    weight),
        keys.number({"age_weight", "The weight on the policy's age.", "0.1053"}, weight),
        keys.flag({"common_shock", "Draw the common term on each path and in each year.", "false"})};
  }

  [[nodiscard]] DrawsNeeded needs() const { return {.normal = common_shock}; }

  [[nodiscard]] Reads reads() const { return {Reads::every_age, false}; }

  template <class Number>
  [[nodiscard]] Number rate(const Situation<Number>& cohort) const {
    const Number common = common_shock && cohort.normal != nullptr ? mean + deviation * *cohort.normal
                                                                   : Number(mean + deviation * deviation / 2);
    return minimum + exp(common - exp(guarantee_weight * 100 * (cohort.guarantee - cohort.benchmark) +
                                      age_weight * cohort.age));
  }
};

}  // namespace backbook::lapse
