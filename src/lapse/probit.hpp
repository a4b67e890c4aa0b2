// Kubitza, Berdin and Gründl (2019, ICIR Working Paper 29/17), equation 10.
#pragma once

#include <array>

#include "lapse/situation.hpp"

namespace backbook::lapse {

struct Probit {
  static constexpr std::string_view
      name = "probit",
      help = "Policyholders weigh keeping the policy against surrendering and reinvesting.";
  static constexpr bool uses_benchmark = false;

  double intercept = 0, value_weight = 0, age_weight = 0;

  static Probit read(Section& keys) {
    const Range weight = Range::number(-100, 100);
    return {
        keys.number(
            {"intercept", "The constant of the lapse law; a higher value means fewer lapses.", "0.1132"},
            weight),
        keys.number({"value_weight", "The weight on ln(value of keeping / value of surrendering).", "1.2408"},
                    weight),
        keys.number({"age_weight", "The weight on ln(2 + age).", "0.5479"}, weight)};
  }

  /// Equation 9, in logarithms: m ln((1 + credited) / (1 + y(m))) - ln(payout).
  template <class Number>
  static Number value_of_keeping(const Situation<Number>& cohort) {
    return static_cast<double>(cohort.remaining) *
               log_ratio(1.0 + cohort.credited, 1.0 + cohort.rate_to_maturity) -
           cohort.log_payout;
  }

  template <class Number>
  [[nodiscard]] Number score(const Situation<Number>& cohort) const {
    return intercept + age_weight * log_of_two_plus(cohort.age) + value_weight * value_of_keeping(cohort);
  }
  template <class Number>
  static Number rate_at(const Number& score) {
    return normal_cdf(-score);
  }
  template <class Number>
  [[nodiscard]] Number rate(const Situation<Number>& cohort) const {
    return rate_at(score(cohort));
  }

  static double log_of_two_plus(int age) {
    return static_cast<std::size_t>(age) < logs_.size() ? logs_[age] : std::log(2.0 + age);
  }

 private:
  static const std::array<double, 128> logs_;
};

}  // namespace backbook::lapse
