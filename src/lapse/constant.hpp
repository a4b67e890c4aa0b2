#pragma once

#include "lapse/situation.hpp"

namespace backbook::lapse {

struct Constant {
  static constexpr std::string_view name = "constant", help = "A rate that ignores the market.";
  static constexpr bool uses_benchmark = false;

  std::vector<double> by_age;

  static Constant read(Section& keys) {
    return {keys.numbers(
        {"rate", "The yearly lapse rate: one number, or a list by years in force whose last entry repeats."},
        Range::share())};
  }

  [[nodiscard]] Reads reads() const { return {by_age.size(), false}; }

  template <class Number>
  [[nodiscard]] Number rate(const Situation<Number>& cohort) const {
    return at_age(by_age, cohort.age);
  }
};

}  // namespace backbook::lapse
