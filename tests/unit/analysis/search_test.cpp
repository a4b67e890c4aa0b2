// Expected values are derived: each response is a function whose root is known.
#include "analysis/solve/search.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace backbook::analysis {
namespace {

constexpr std::size_t budget = 24;

Search search_on(const std::function<double(double)>& response, Problem problem, double std_error = 0) {
  problem.most_runs = budget;
  problem.run = [&](double value) {
    EXPECT_TRUE(value >= problem.low && value <= problem.high) << value;
    EXPECT_TRUE(!problem.whole || value == std::floor(value)) << value;
    return Trial{value, response(value), std_error, 1000};
  };
  Search found = search(problem);
  EXPECT_LE(found.trials.size(), budget);
  return found;
}

TEST(Search, MeetsTheTargetOfSmoothResponses) {
  const std::vector<std::function<double(double)>> responses{
      [](double x) { return std::exp(30 * x); }, [](double x) { return std::pow(x, 9); },
      [](double x) { return -std::sqrt(x); }, [](double x) { return 2 + std::tanh(80 * (x - 0.3)); },
      [](double x) { return 1e9 * std::max(0.0, x - 0.25); }};
  for (const auto& response : responses) {
    for (const double root : {0.29, 0.3141592, 0.77, 0.999}) {
      const double target = response(root);
      const Search found = search_on(response, {0, 1, target});
      ASSERT_TRUE(found.solution) << target;
      EXPECT_NEAR(found.solution->achieved, target, target_tolerance * std::abs(target));
      EXPECT_EQ(found.reversal, 0);
    }
  }
}

TEST(Search, GivesTheFirstValuePastAJump) {
  const Search found = search_on([](double x) { return x < 0.4321 ? 0.1 : 0.9; }, {0, 1, 0.5});
  ASSERT_TRUE(found.solution && found.before_jump);
  EXPECT_GE(found.solution->value, 0.4321);
  EXPECT_LT(found.before_jump->value, 0.4321);
  EXPECT_LT(found.solution->value - found.before_jump->value, 1e-4);
}

TEST(Search, StopsWithinOnePathOfAProbability) {
  const Search found = search_on([](double x) { return std::floor(1000 * x * x) / 1000; }, {0, 1, 0.0505});
  ASSERT_TRUE(found.solution);
  EXPECT_DOUBLE_EQ(found.solution->achieved, 0.051);
}

TEST(Search, FindsTheEdgeOfAStretchOnTheTarget) {
  for (const double edge : {0.1, 0.61, 0.95}) {
    for (const double sign : {-1, 1}) {
      const Search found = search_on([&](double x) { return std::max(0.0, sign * (x - edge)); }, {0, 1, 0});
      ASSERT_TRUE(found.solution);
      EXPECT_NEAR(found.solution->value, edge, 1e-4);
      EXPECT_EQ(found.solution->achieved, 0);
    }
  }
}

TEST(Search, TriesOnlyWholeNumbersOfAWholeKey) {
  const Search found = search_on([](double x) { return x * x; }, {1, 150, 1000, true});
  ASSERT_TRUE(found.solution && found.before_jump);
  EXPECT_EQ(found.solution->value, 32);
  EXPECT_EQ(found.before_jump->value, 31);
}

TEST(Search, TakesTheLowestOfSeveralCrossings) {
  const Search found = search_on([](double x) { return (x - 0.5) * (x - 0.5); }, {0, 1, 0.04});
  ASSERT_TRUE(found.solution);
  EXPECT_NEAR(found.solution->value, 0.3, 1e-4);
  EXPECT_EQ(found.crossings, 2U);
  EXPECT_GT(found.reversal, 0.2);
}

TEST(Search, LooksForAPeakBetweenItsFirstTrials) {
  const Search found = search_on([](double x) { return 1 - std::abs(x - 0.42); }, {0, 1, 0.98});
  ASSERT_TRUE(found.solution);
  EXPECT_NEAR(found.solution->value, 0.4, 1e-4);
}

TEST(Search, FindsNothingOutsideTheRangeOrOnAFlatResponse) {
  EXPECT_FALSE(search_on([](double x) { return x; }, {0, 1, 1.01}).solution);
  EXPECT_FALSE(search_on([](double) { return 0.5; }, {0, 1, 0.5}).solution);
}

TEST(Search, DividesTheStandardErrorByTheSlope) {
  const Search found = search_on([](double x) { return -4 * x; }, {0, 1, -1.1}, 0.02);
  ASSERT_TRUE(found.std_error);
  EXPECT_NEAR(*found.std_error, 0.005, 1e-9);
}

}  // namespace
}  // namespace backbook::analysis
