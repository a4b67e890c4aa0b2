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
  bool common_shock = false, selection = false;

  static DoubleExponential read(Section& keys) {
    const Range weight = Range::number(-100, 100);
    const DoubleExponential law{
        keys.number({"minimum", "The lapse rate that remains when staying is attractive.", "1%"},
                    Range::share()),
        keys.number({"mean", "The mean of the risk factor that all policies share.", "-0.8199"}, weight),
        keys.number(
            {"deviation", "The standard deviation of the risk factor that all policies share.", "0.5062"},
            Range::number(0, 10)),
        keys.number({"guarantee_weight", "The weight on guarantee less 10-year rate, in points.", "0.3707"},
                    weight),
        keys.number({"age_weight", "The weight on the policy's age.", "0.1053"}, weight),
        keys.flag({"common_shock",
                   "Draw the risk factor that all policies share on each path and in each year.", "false"}),
        keys.flag({"selection",
                   "Let each policyholder keep one draw of the risk factor for good, so that those who are "
                   "quick to lapse leave first.",
                   "false"})};
    if (law.common_shock && law.selection)
      keys.problem(
          "selection",
          "the risk factor is either each year's or each policyholder's; turn off this or common_shock");
    return law;
  }

  [[nodiscard]] DrawsNeeded needs() const { return {.normal = common_shock}; }

  [[nodiscard]] Reads reads() const { return {Reads::every_age, false}; }

  template <class Number>
  [[nodiscard]] Number rate(const Situation<Number>& cohort) const {
    const Number resistance =
        exp(guarantee_weight * 100 * (cohort.guarantee - cohort.benchmark) + age_weight * cohort.age);
    if (selection) return rate_after_selection(resistance, *cohort.memory);
    const Number common = common_shock && cohort.normal != nullptr ? mean + deviation * *cohort.normal
                                                                   : Number(mean + deviation * deviation / 2);
    return minimum + exp(common - resistance);
  }

 private:
  /// Among those who have stayed, the risk factor is taken as normal still. Its mean has moved by `shift`,
  /// and Laplace's approximation gives its variance. The shift then grows by its covariance with staying.
  template <class Number>
  [[nodiscard]] Number rate_after_selection(const Number& resistance, Number& shift) const {
    constexpr double fewest_staying = 0.01;
    const Number variance = deviation * deviation / (1.0 - min(shift, 0.0));
    const Number excess = exp(mean + shift + 0.5 * variance - resistance);
    shift -= variance * min(excess, 1.0) / max(1.0 - minimum - excess, fewest_staying);
    return minimum + excess;
  }
};

}  // namespace backbook::lapse
