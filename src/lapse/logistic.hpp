#pragma once

#include "lapse/situation.hpp"

namespace backbook::lapse {

struct Logistic {
  static constexpr std::string_view name = "logistic",
                                    help = "A logistic regression on gap, age and guarantee.";
  static constexpr bool uses_benchmark = true;

  double intercept = 0, gap_weight = 0, age_weight = 0, guarantee_weight = 0;

  static Logistic read(Section& keys) {
    const Range weight = Range::number(-1e4, 1e4);
    return {keys.number({"intercept", "The log odds of a lapse when all else is 0."}, weight),
            keys.number({"gap_weight", "The weight on benchmark less credited rate, as a decimal."}, weight),
            keys.number({"age_weight", "The weight on the policy's age."}, weight),
            keys.number({"guarantee_weight", "The weight on the guarantee, as a decimal."}, weight)};
  }

  [[nodiscard]] Reads reads() const { return {Reads::every_age, false}; }

  template <class Number>
  [[nodiscard]] Number rate(const Situation<Number>& cohort) const {
    return 1.0 / (1.0 + exp(-(intercept + age_weight * cohort.age + gap_weight * cohort.gap() +
                              guarantee_weight * cohort.guarantee)));
  }
};

}  // namespace backbook::lapse
