// What a lapse law may look at. A law is a struct in its own header, listed in laws.hpp, with
//   name, help        for the configuration;
//   uses_benchmark    whether it takes the key `benchmark`;
//   read(Section&)    which reads its keys;
//   rate(Situation)   the year's lapse rate, templated on the number type. The caller clips it to [0, 1].
// A law that draws random numbers also has needs(). One that ignores the age or the remaining term says so in
// reads(), which lets more policies be projected as one. A long formula may come in two halves as well,
// score(Situation) and rate_at(score): the processor overlaps more cohorts in two short loops than in one.
#pragma once

#include <span>

#include "input/keys.hpp"
#include "numerics/scalar_math.hpp"

namespace backbook::lapse {

/// The draws that a law takes on each path in each year. All cohorts share them.
struct DrawsNeeded {
  bool normal = false;
  std::size_t exponentials = 0;
};

/// What a law tells policies of one guarantee apart by.
struct Reads {
  static constexpr std::size_t every_age = 1000;

  std::size_t ages = every_age;  ///< It treats all alike from the age before this on.
  bool remaining_term = true;    ///< With the rate to maturity.
};

/// A cohort as the year opens.
template <class Number>
struct Situation {
  int age = 0;        ///< Years since sale.
  int remaining = 0;  ///< Years to maturity.
  Number guarantee{}, credited{};
  Number benchmark{};         ///< The 10-year rate, unless the law names another.
  Number rate_to_maturity{};  ///< y(remaining) on the valuation curve.
  Number log_payout{};        ///< The logarithm of what a surrender pays per unit of cash value.

  const Number* normal = nullptr;  ///< Null, like `exponentials` empty, where the mean is to be used instead.
  std::span<const Number> exponentials;
  Number* memory =
      nullptr;  ///< One number that the cohort carries from year to year for its law, 0 at first.

  [[nodiscard]] Number gap() const { return benchmark - credited; }
};

inline std::vector<double> read_base_rates(Section& keys) {
  return keys.numbers(
      {"base",
       "The lapse rate in calm times: one number, or a list by years in force whose last entry repeats."},
      Range::share());
}

}  // namespace backbook::lapse
