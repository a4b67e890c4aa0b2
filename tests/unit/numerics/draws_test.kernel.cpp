// Expected values are derived: a (0, m, s)-net has one point in each elementary box, and uniform draws have
// known moments.
#include "numerics/draws.hpp"

#include <set>

#include "each_isa.hpp"
#include "statistics/moments.hpp"

namespace backbook::inline BACKBOOK_ISA {
namespace {

std::vector<double> first_draws(const Sampling& sampling, Stream stream, std::uint64_t path,
                                std::size_t count) {
  Draws draws(sampling, stream);
  draws.start(path);
  std::vector<double> values(count);
  for (double& value : values) value = draws.uniform()[0];
  return values;
}

/// The paths of one scramble, in order.
std::uint64_t path_of_point(std::size_t scramble, std::uint64_t point) {
  return (point / block_size * Sampling::scrambles + scramble) * block_size + point % block_size;
}

ISA_TEST(Draws, SobolPointsFillEveryStratumOfEveryDimension) {
  constexpr std::size_t points = 256, dimensions = 200;
  std::vector<std::set<int>> strata(dimensions);
  std::set<std::pair<int, int>> squares;
  for (std::uint64_t point = 0; point < points; ++point) {
    const auto u =
        first_draws({7, SamplingMethod::sobol}, Stream::market, path_of_point(3, point), dimensions);
    for (std::size_t k = 0; k < dimensions; ++k) strata[k].insert(static_cast<int>(u[k] * points));
    squares.emplace(static_cast<int>(u[0] * 16), static_cast<int>(u[1] * 16));
  }
  for (const std::set<int>& filled : strata) EXPECT_EQ(filled.size(), points);
  EXPECT_EQ(squares.size(), points);
}

ISA_TEST(Draws, APathsDrawsDoNotDependOnItsPlaceInTheLane) {
  const std::size_t count = sobol_directions().size() + 5;
  for (const auto method : {SamplingMethod::random, SamplingMethod::antithetic, SamplingMethod::sobol}) {
    Draws draws({7, method}, Stream::market);
    draws.start(block_size - 1);
    for (const double alone : first_draws({7, method}, Stream::market, block_size + 1, count))
      ASSERT_EQ(draws.uniform()[2], alone);
  }
}

ISA_TEST(Draws, PastTheTableSobolDrawsArePseudoRandom) {
  const std::size_t table = sobol_directions().size();
  const auto sobol = first_draws({7, SamplingMethod::sobol}, Stream::market, 5, table + 3);
  EXPECT_EQ(std::vector(sobol.end() - 3, sobol.end()),
            first_draws({7, SamplingMethod::random}, Stream::market, 5, 3));
}

ISA_TEST(Draws, OneSobolPointIsUniformOverSeeds) {
  Moments first, square, product;
  for (std::uint64_t seed = 0; seed < 4000; ++seed) {
    const auto u = first_draws({seed, SamplingMethod::sobol}, Stream::market, 0, 2);
    first.add(u[0]);
    square.add(u[0] * u[0]);
    product.add(u[0] * u[1]);
  }
  EXPECT_NEAR(first.mean, 1.0 / 2, 4 * first.standard_error());
  EXPECT_NEAR(square.mean, 1.0 / 3, 4 * square.standard_error());
  EXPECT_NEAR(product.mean, 1.0 / 4, 4 * product.standard_error());
}

ISA_TEST(Draws, TwoSobolStreamsAreUncorrelatedWithinAScramble) {
  Moments product;
  for (std::uint64_t point = 0; point < 4096; ++point) {
    const auto centred = [&](Stream stream) {
      return first_draws({7, SamplingMethod::sobol}, stream, path_of_point(0, point), 1)[0] - 0.5;
    };
    product.add(centred(Stream::market) * centred(Stream::lapse_shock));
  }
  // Neighbouring points are shuffled in pairs, which at most doubles the variance.
  EXPECT_NEAR(product.mean, 0, 4 * std::sqrt(2.0) * product.standard_error());
}

}  // namespace
}  // namespace backbook::inline BACKBOOK_ISA
