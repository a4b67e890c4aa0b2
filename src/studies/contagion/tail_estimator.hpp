// Value at risk and tail value at risk of a count, from its histogram in each group of paths.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>

#include "numerics/sampling.hpp"

namespace backbook::contagion {

struct Tail {
  double value_at_risk = 0;       ///< The smallest count whose distribution function reaches the level.
  double tail_value_at_risk = 0;  ///< The mean of the values at risk of all higher levels.
};

class TailEstimator {
 public:
  explicit TailEstimator(double level) : level_(level) {}

  void add(double count, std::size_t group);

  /// The figures of the whole sample, or a replicate for the jackknife.
  [[nodiscard]] Tail tail(std::optional<std::size_t> without_group) const;

 private:
  struct Bin {
    double all = 0;
    std::array<std::uint32_t, Sampling::groups> by_group{};
  };

  /// With each path of `group` counted 1 + `extra` times.
  [[nodiscard]] Tail weighted_tail(std::size_t group, double extra) const;

  double level_;
  Bin paths_;
  std::map<double, Bin, std::greater<>> bins_;
};

}  // namespace backbook::contagion
