// Expected values are derived from the toy model's formulas.
#include "engine/simulate.hpp"

#include <gmock/gmock.h>

#include <barrier>
#include <thread>

#include "engine/precision.hpp"
#include "engine/ranks.hpp"
#include "engine/toy_model.hpp"
#include "statistics/moments.hpp"

namespace backbook {
namespace {

RunSettings toy_settings(std::uint64_t paths, SamplingMethod method = SamplingMethod::random) {
  return {paths, {1, method}, {5, 50, 99.5}};
}

std::vector<double> numbers_in(const Results& results) {
  std::vector<double> numbers{static_cast<double>(results.paths)};
  for (const Statistic& row : results.rows) {
    numbers.insert(numbers.end(), {static_cast<double>(row.count), row.mean, row.std_error});
    numbers.insert(numbers.end(), row.percentiles.begin(), row.percentiles.end());
  }
  return numbers;
}

/// Threads that stand in for the ranks of a job.
class ThreadRanks final : public Ranks {
 public:
  explicit ThreadRanks(std::size_t count) : posted_(count), barrier_(static_cast<std::ptrdiff_t>(count)) {
    join_job(*this);
  }
  ~ThreadRanks() override { join_job(one_process()); }

  void on_each(const std::function<void(std::size_t)>& task) const {
    std::vector<std::jthread> threads;
    for (std::size_t rank = 0; rank < count(); ++rank)
      threads.emplace_back([&task, rank] { task(own_ = rank); });
  }

  [[nodiscard]] std::size_t own() const override { return own_; }
  [[nodiscard]] std::size_t count() const override { return posted_.size(); }
  [[nodiscard]] std::vector<std::string> gather(std::string message) const override {
    return exchange(std::vector(count(), message));
  }
  [[nodiscard]] std::vector<std::string> exchange(std::vector<std::string> messages) const override {
    posted_[own_] = messages;
    barrier_.arrive_and_wait();
    for (std::size_t rank = 0; rank < count(); ++rank) messages[rank] = posted_[rank][own_];
    barrier_.arrive_and_wait();
    return messages;
  }

 private:
  static inline thread_local std::size_t own_ = 0;
  mutable std::vector<std::vector<std::string>> posted_;
  mutable std::barrier<> barrier_;
};

TEST(Simulate, GivesTheMomentsAndPercentilesOfKnownValues) {
  constexpr std::uint64_t paths = 10'001;
  const Results results = simulate(ToyModel(), toy_settings(paths), {.threads = 2});
  Moments noise;
  for (std::uint64_t path = 0; path < paths; ++path) noise.add(ToyModel::noise(path));
  EXPECT_NEAR(results.mean("noise"), noise.mean, 1e-14);
  EXPECT_NEAR(results.find("noise")->std_error, noise.standard_error(), 1e-14);
  EXPECT_NEAR(results.mean("mean_noise"), noise.mean, 1e-14);
  EXPECT_THAT(results.find("trend")->percentiles, testing::Pointwise(testing::DoubleEq(), {500, 5000, 9950}));
  EXPECT_EQ(results.find("sometimes")->count, 3334U);
}

TEST(Simulate, ResultsDoNotDependOnThreadsOrRanks) {
  for (const auto method : {SamplingMethod::random, SamplingMethod::antithetic, SamplingMethod::sobol}) {
    for (const std::uint64_t paths : {300, 9001}) {
      const RunSettings settings = toy_settings(paths, method);
      const ToyModel model(settings.sampling);
      const std::vector<double> alone = numbers_in(simulate(model, settings, {}));
      EXPECT_EQ(numbers_in(simulate(model, settings, {.threads = 7})), alone);
      // Five ranks are more than there are series, and than there are blocks in the small run.
      for (const std::size_t ranks : {2, 5}) {
        ThreadRanks(ranks).on_each([&](std::size_t rank) {
          const Execution execution{.threads = static_cast<unsigned>(1 + rank % 2), .spread = true};
          EXPECT_EQ(numbers_in(simulate(model, settings, execution)), alone);
        });
      }
    }
  }
}

TEST(Simulate, ARunThatIsNotSpreadNeedsNoOtherRank) {
  ThreadRanks(2).on_each([](std::size_t rank) {
    if (rank == 0) return;
    EXPECT_EQ(simulate(ToyModel(), toy_settings(200), {}).find("noise")->count, 200U);
  });
}

TEST(Simulate, TheWatcherSeesEveryPathInOrderOnEveryRank) {
  ThreadRanks(3).on_each([](std::size_t) {
    double next = 0;
    const auto watcher = [&](const Block& block) {
      for (std::size_t i = 0; i < block.count; ++i) ASSERT_EQ(block.row(0)[i], next++);
    };
    simulate(ToyModel(), toy_settings(5000),
             {.threads = 2, .watched = {1}, .watcher = watcher, .spread = true});
    EXPECT_EQ(next, 5000);
  });
}

TEST(Precision, TheNextAttemptFollowsTheSquareRootLaw) {
  const Results first = simulate(ToyModel(), toy_settings(4096), {});
  const Precision precision{"noise", 0, 0.002};
  EXPECT_FALSE(precision.reached_by(first));
  // A uniform's variance, 1/12, over 0.002^2 is 20,833. A fifth more is 25,000, which is rounded up.
  EXPECT_EQ(precision.paths_after(first), 7 * Precision::step);
  EXPECT_TRUE(precision.reached_by(simulate(ToyModel(), toy_settings(7 * Precision::step), {})));
}

TEST(Precision, NoScatterIsNotTakenForPrecision) {
  const Precision precision{"never", 0, 1e-4};
  EXPECT_FALSE(precision.reached_by(simulate(ToyModel(), toy_settings(9999), {})));
  EXPECT_TRUE(precision.reached_by(simulate(ToyModel(), toy_settings(10'001), {})));
}

TEST(Simulate, OneScrambleOrPairGivesNoStandardError) {
  for (const RunSettings& settings :
       {toy_settings(block_size, SamplingMethod::sobol), toy_settings(2, SamplingMethod::antithetic)}) {
    const Results results = simulate(ToyModel(settings.sampling), settings, {});
    EXPECT_TRUE(std::isnan(results.find("noise")->std_error));
    EXPECT_TRUE(std::isnan(results.find("mean_noise")->std_error));
  }
}

TEST(Simulate, OverEqualScramblesTheJackknifeOfAMeanIsItsStandardError) {
  const RunSettings settings = toy_settings(8192, SamplingMethod::sobol);
  const Results results = simulate(ToyModel(settings.sampling), settings, {});
  EXPECT_NEAR(results.find("noise")->std_error, results.find("mean_noise")->std_error, 1e-14);
}

TEST(Simulate, AValueThatIsNotANumberNamesItsSeriesAndPaths) {
  ToyModel model;
  model.broken_path = 300;
  EXPECT_THAT([&] { simulate(model, toy_settings(5000), {.threads = 4}); },
              testing::ThrowsMessage<std::runtime_error>(testing::ContainsRegex("noise.*257 to 384")));
}

TEST(Simulate, StopsWhenInterrupted) {
  std::atomic<bool> interrupt = false;
  const Execution execution{
      .threads = 3, .interrupt = &interrupt, .progress = [&](double) { interrupt = true; }};
  EXPECT_THROW(simulate(ToyModel(), toy_settings(1'000'000'000), execution), Interrupted);
}

}  // namespace
}  // namespace backbook
