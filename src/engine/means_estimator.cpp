#include "engine/means_estimator.hpp"

#include <cmath>
#include <stdexcept>

namespace backbook {
namespace {

class MeansEstimator final : public Estimator {
 public:
  MeansEstimator(const Sampling& sampling, std::size_t ingredients, FiguresOfMeans figures)
      : sampling_(sampling), figures_(std::move(figures)), sums_(ingredients) {}

  void add(const Block& block) override {
    std::array<std::size_t, block_size> group{};
    for (std::size_t path = 0; path < block.count; ++path) {
      group[path] = sampling_.group_of(block.first_path + path);
      counts_[group[path]] += 1;
    }
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      const double* values = block.row(i);
      Sums& sums = sums_[i];
      if (block.first_path == 0) sums.shift = values[0];
      for (std::size_t path = 0; path < block.count; ++path)
        sums.by_group[group[path]] += values[path] - sums.shift;
    }
  }

  [[nodiscard]] std::vector<double> figures(std::optional<std::size_t> without_group) const override {
    const auto total = [&](const ByGroup& values) {
      double sum = 0;
      for (std::size_t group = 0; group < values.size(); ++group)
        sum += group == without_group ? 0 : values[group];
      return sum;
    };
    const double count = total(counts_);
    std::vector<double> means;
    for (const Sums& sums : sums_) {
      means.push_back(sums.shift + total(sums.by_group) / count);
      if (!std::isfinite(means.back())) throw std::runtime_error("a path's value is not a finite number");
    }
    return figures_(means);
  }

 private:
  using ByGroup = std::array<double, Sampling::groups>;
  /// Sums are taken from the first path's value, so that a constant has no error at all.
  struct Sums {
    double shift = 0;
    ByGroup by_group{};
  };

  Sampling sampling_;
  FiguresOfMeans figures_;
  std::vector<Sums> sums_;
  ByGroup counts_{};
};

}  // namespace

std::unique_ptr<Estimator> means_estimator(const Sampling& sampling, std::size_t ingredients,
                                           FiguresOfMeans figures) {
  return std::make_unique<MeansEstimator>(sampling, ingredients, std::move(figures));
}

}  // namespace backbook
