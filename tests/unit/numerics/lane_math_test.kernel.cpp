// Expected values come from the C library's functions, which are accurate to the last digit or two.
#include "numerics/lane_math.hpp"

#include <gtest/gtest.h>

#include <boost/math/distributions/binomial.hpp>

#include "each_isa.hpp"
#include "numerics/binomial.hpp"
#include "numerics/draws.hpp"
#include "numerics/scalar_math.hpp"
#include "statistics/moments.hpp"

namespace backbook::inline BACKBOOK_ISA {
namespace {

ISA_TEST(LaneMath, ExponentialsKeepTheirStatedError) {
  for (int i = -4000; i <= 4000; ++i) {
    const double x = i * std::abs(i) * 1.1e-5, tolerance = 2e-15 + 2e-16 * std::abs(x);
    ASSERT_NEAR(exp(Lane(x))[0] / std::exp(x), 1, tolerance) << x;
    ASSERT_NEAR(expm1(Lane(x))[0], std::expm1(x), 3 * tolerance * std::abs(std::expm1(x))) << x;
  }
}

ISA_TEST(LaneMath, LogarithmKeepsItsStatedError) {
  for (int i = -4000; i <= 4000; ++i) {
    const double x = std::exp(i * std::abs(i) * 1.1e-5);
    ASSERT_NEAR(log(Lane(x))[0], std::log(x), 2e-15 * std::abs(std::log(x))) << x;
    ASSERT_NEAR(log_ratio(Lane(2 * x), Lane(2.0))[0], std::log(x), 2e-15 * std::abs(std::log(x))) << x;
  }
}

ISA_TEST(LaneMath, NormalLawAndItsInverseKeepTheirStatedError) {
  for (int i = -4000; i <= 4000; ++i) {
    const double x = i * 0.005;
    ASSERT_NEAR(normal_cdf(Lane(x))[0], backbook::normal_cdf(x), 2e-13) << x;
    if (x < -8.2 || x > 4) continue;  // Above 4, rounding u to a double moves x by more than the tolerance.
    ASSERT_NEAR(normal_quantile(Lane(backbook::normal_cdf(x)))[0], x, 1e-10) << x;
  }
}

ISA_TEST(LaneMath, FloorAndPowerAreExactOnSmallNumbers) {
  for (const double x : {-2.5, -2.0, -1e-9, 0.0, 0.5, 1.5, 2.9999999})
    EXPECT_EQ(floor(Lane(x))[0], std::floor(x));
  for (int n = 0; n < 34; ++n) EXPECT_EQ(power(Lane(3.0), n)[0], std::pow(3.0, n));
}

/// Against Boost's distribution function. Small variances are exact; the normal form is within 0.0002.
ISA_TEST(LaneMath, BinomialQuantilesInvertTheDistribution) {
  for (const double trials : {1.0, 7.0, 300.0, 1200.0, 1e6}) {
    for (const double chance : {0.0, 1e-5, 0.1, 0.5, 0.93, 1.0}) {
      const boost::math::binomial law(trials, chance);
      const double slack = variance(law) < 100 ? 1e-9 : 2e-4;
      for (int i = 1; i < 200; ++i) {
        const double u = i / 200.0, count = binomial_quantile(trials, chance, u)[0];
        ASSERT_GE(cdf(law, count), u - slack) << trials << ' ' << chance << ' ' << u;
        ASSERT_LE(count == 0 ? 0 : cdf(law, count - 1), u + slack) << trials << ' ' << chance << ' ' << u;
      }
    }
  }
}

ISA_TEST(Draws, EachPathFollowsItsOwnScalarGenerator) {
  Draws draws({.seed = 7}, Stream::market);
  draws.start(640);
  const Lane first = draws.uniform(), second = draws.uniform();
  for (std::size_t i = 0; i < Lane::width; ++i) {
    auto state = generator_state(7, Stream::market, 640 + i);
    EXPECT_EQ(first[i], (static_cast<double>(next_bits(state) >> 12) + 0.5) * 0x1p-52);
    EXPECT_EQ(second[i], (static_cast<double>(next_bits(state) >> 12) + 0.5) * 0x1p-52);
  }
}

ISA_TEST(Draws, AntitheticPathsMirrorEachOther) {
  Draws draws({7, SamplingMethod::antithetic}, Stream::market);
  draws.start(0);
  const Lane z = draws.normal();
  EXPECT_NEAR(z[0], -z[1], 1e-14);
  EXPECT_NE(z[0], z[2]);
}

ISA_TEST(Draws, NormalsHaveMeanZeroAndVarianceOne) {
  Draws draws({.seed = 1}, Stream::market);
  Moments values, squares;
  for (std::uint64_t path = 0; path < 100'000; path += Lane::width) {
    draws.start(path);
    const Lane z = draws.normal();
    for (std::size_t i = 0; i < Lane::width; ++i) {
      values.add(z[i]);
      squares.add(z[i] * z[i]);
    }
  }
  EXPECT_NEAR(values.mean, 0, 4 * values.standard_error());
  EXPECT_NEAR(squares.mean, 1, 4 * squares.standard_error());
}

}  // namespace
}  // namespace backbook::inline BACKBOOK_ISA
