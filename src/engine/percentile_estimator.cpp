#include "engine/percentile_estimator.hpp"

#include <algorithm>

namespace backbook {
namespace {

class PercentileEstimator final : public Estimator {
 public:
  PercentileEstimator(const Sampling& sampling, double level) : sampling_(sampling), level_(level) {}

  void add(const Block& block) override {
    values_.insert(values_.end(), block.row(0), block.row(0) + block.count);
  }

  /// Between order statistics it interpolates, as summary.csv does.
  [[nodiscard]] std::vector<double> figures(std::optional<std::size_t> without_group) const override {
    std::vector<double> kept;
    for (std::size_t path = 0; path < values_.size(); ++path) {
      if (sampling_.group_of(path) != without_group) kept.push_back(values_[path]);
    }
    const double place = level_ * static_cast<double>(kept.size() - 1);
    const auto low = kept.begin() + static_cast<std::ptrdiff_t>(place);
    std::nth_element(kept.begin(), low, kept.end());
    const double high = low + 1 == kept.end() ? *low : *std::min_element(low + 1, kept.end());
    return {*low + (high - *low) * (place - static_cast<double>(low - kept.begin()))};
  }

 private:
  Sampling sampling_;
  double level_;
  std::vector<double> values_;
};

}  // namespace

std::unique_ptr<Estimator> percentile_estimator(const Sampling& sampling, double level) {
  return std::make_unique<PercentileEstimator>(sampling, level);
}

}  // namespace backbook
