// A series' mean, and the standard error that is honest for the way its paths were drawn.
#pragma once

#include <vector>

#include "numerics/sampling.hpp"
#include "statistics/moments.hpp"

namespace backbook {

/// The moments of a block's values, and of the means of its antithetic pairs.
struct BlockMoments {
  Moments paths, pairs;
};

/// Reads `block_size` values. A pair with one NaN counts as its other value. `shift` is near the mean.
Moments moments_of_pairs(const double* values, double shift);

class MeanTracker {
 public:
  explicit MeanTracker(const Sampling& sampling);

  /// The last bits depend on the order of the blocks.
  void add(std::uint64_t block, const BlockMoments& moments) {
    total_.paths.merge(moments.paths);
    total_.pairs.merge(moments.pairs);
    if (!scrambles_.empty()) scrambles_[sampling_.group_of(block * block_size)].merge(moments.paths);
  }

  [[nodiscard]] const Moments& moments() const { return total_.paths; }

  /// From the scatter of whatever is independent: paths, pairs or scrambles. It is 0 for one path, and NaN
  /// for several that all belong to one pair or scramble.
  [[nodiscard]] double standard_error() const;

 private:
  Sampling sampling_;
  BlockMoments total_;
  std::vector<Moments> scrambles_;
};

}  // namespace backbook
