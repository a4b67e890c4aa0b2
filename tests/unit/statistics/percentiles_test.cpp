// Expected values are derived by sorting the whole sample. The samples go through the engine, as a model's
// do.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "engine/simulate.hpp"

namespace backbook {
namespace {

class StoredSample final : public Model {
 public:
  explicit StoredSample(std::vector<double> values) : values_(std::move(values)) {}
  [[nodiscard]] const Layout& layout() const override { return layout_; }
  [[nodiscard]] std::unique_ptr<Worker> worker() const override { return std::make_unique<Reader>(values_); }

 private:
  struct Reader final : Worker {
    explicit Reader(const std::vector<double>& all) : values(all) {}
    void run(const Block& block) override {
      std::copy_n(&values[block.first_path], block.count, block.row(0));
    }
    const std::vector<double>& values;
  };
  std::vector<double> values_;
  Layout layout_{{{"x", 0, true}}};
};

const std::vector<double> tested_levels{0, 0.01, 0.5, 5, 25, 50, 75, 95, 99.5, 100};

Statistic statistic_of(const std::vector<double>& values, unsigned threads = 2) {
  return simulate(StoredSample(values), {.paths = values.size(), .percentiles = tested_levels}, {threads})
      .rows[0];
}

/// Awkward laws: smooth, heavy-tailed, mostly zero, discrete, clustered within rounding, and partly
/// undefined.
std::vector<double> sample_of(int shape, std::size_t count) {
  std::mt19937_64 engine(shape + count);
  std::normal_distribution<double> normal;
  std::vector<double> values(count);
  for (double& value : values) {
    const double z = normal(engine);
    value = std::array{z,
                       std::exp(8 * z),
                       std::max(z - 0.01, 0.0),
                       std::round(3 * z),
                       z > 0 ? 1 + 1e-15 * z : z,
                       z > 0.3 ? not_applicable : z}[shape];
  }
  return values;
}

std::vector<double> sorted_defined(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  std::sort(values.begin(), values.end());
  return values;
}

double by_sorting(const std::vector<double>& sorted, double level) {
  const double place = std::clamp(level / 100, 0.0, 1.0) * static_cast<double>(sorted.size() - 1);
  const auto rank = static_cast<std::size_t>(place);
  return sorted[rank] +
         (sorted[std::min(rank + 1, sorted.size() - 1)] - sorted[rank]) * (place - std::floor(place));
}

void expect_exact(const std::vector<double>& values) {
  const Statistic found = statistic_of(values);
  const std::vector<double> sorted = sorted_defined(values);
  ASSERT_EQ(found.count, sorted.size());
  for (std::size_t i = 0; i < tested_levels.size() && !sorted.empty(); ++i) {
    EXPECT_EQ(found.percentiles[i], by_sorting(sorted, tested_levels[i])) << "level " << tested_levels[i];
  }
}

TEST(Percentiles, EqualAFullSortUpTo65536Paths) {
  for (int shape = 0; shape < 6; ++shape) {
    for (const std::size_t count : {1, 2, 129, 4097, 20000, 65536}) {
      SCOPED_TRACE(testing::Message() << "shape " << shape << ", count " << count);
      expect_exact(sample_of(shape, count));
    }
  }
}

TEST(Percentiles, KeepTheirRankWithinTwoHundredthsOfAPointBeyond) {
  for (int shape = 0; shape < 6; ++shape) {
    const std::vector<double> values = sample_of(shape, 400'001), sorted = sorted_defined(values);
    const Statistic found = statistic_of(values);
    for (std::size_t i = 0; i < tested_levels.size(); ++i) {
      EXPECT_GE(found.percentiles[i], by_sorting(sorted, tested_levels[i] - 0.02))
          << shape << ' ' << tested_levels[i];
      EXPECT_LE(found.percentiles[i], by_sorting(sorted, tested_levels[i] + 0.02))
          << shape << ' ' << tested_levels[i];
    }
    EXPECT_EQ(found.percentiles.front(), sorted.front());
    EXPECT_EQ(found.percentiles.back(), sorted.back());
    EXPECT_EQ(found.percentiles, statistic_of(values, 7).percentiles);
  }
}

TEST(Percentiles, StayExactWhenTheSampleArrivesSorted) {
  expect_exact(sorted_defined(sample_of(0, 100'000)));
}

TEST(Percentiles, SayWhenThePathsWereRunAgain) {
  const auto notes_of = [](const std::vector<double>& values) {
    return simulate(StoredSample(values), {.paths = values.size(), .percentiles = tested_levels}, {}).notes;
  };
  const std::vector<double> values = sample_of(0, 30'000);
  EXPECT_TRUE(notes_of(values).empty());
  EXPECT_NE(notes_of(sorted_defined(values)).at(0).find("run again to find the percentiles of x"),
            std::string::npos);
}

TEST(Percentiles, TellApartValuesThatDifferInTheirLastBits) {
  for (const double spread : {1e-17, 3e-17, 1e-16}) {
    std::vector<double> values = sample_of(0, 30'000);
    for (double& value : values) value = 0.03 + spread * value;
    expect_exact(values);
    EXPECT_TRUE(simulate(StoredSample(values), {.paths = values.size(), .percentiles = tested_levels}, {})
                    .notes.empty());
  }
}

TEST(Moments, MatchTwoPassesDespiteALargeMean) {
  std::vector<double> values = sample_of(0, 10'001);
  long double mean = 0, squares = 0;
  for (double& value : values) mean += (value += 1e9) / 10'001.0L;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const Statistic found = statistic_of(values);
  EXPECT_NEAR(found.mean, static_cast<double>(mean), 1e-6);  // A double near 1e9 has steps of 1.2e-7.
  EXPECT_NEAR(found.std_error, std::sqrt(static_cast<double>(squares) / 10'000 / 10'001), 1e-9);
}

TEST(Moments, OfAConstantHaveNoError) {
  const Statistic found = statistic_of(std::vector(1000, 0.1));
  EXPECT_EQ(found.mean, 0.1);
  EXPECT_EQ(found.std_error, 0);
}

}  // namespace
}  // namespace backbook
