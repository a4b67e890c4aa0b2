// Binomial draws on lanes. For kernels only.
#pragma once

#include "numerics/lane_math.hpp"

namespace backbook::inline BACKBOOK_ISA {

/// The number of successes in a whole number of trials, at the quantile u. Below a variance of 100 the
/// probabilities are summed; from there on the normal law with Cornish and Fisher's term for skewness serves.
inline Lane binomial_quantile(const Lane& trials, const Lane& chance, const Lane& u) {
  constexpr double large_variance = 100;
  const Mask counts_failures = chance > 0.5;
  const Lane p = min(chance, 1.0 - chance), level = select(counts_failures, 1.0 - u, u);
  const Lane mean = trials * p, variance = mean * (1.0 - p), z = normal_quantile(level);
  const Lane by_normal = floor(mean + sqrt(variance) * z + (1.0 - 2.0 * p) * (z * z - 1.0) / 6.0 + 0.5);

  // Rounding may keep the sum from ever reaching a level near 1, so the search ends far out in the tail.
  const Lane last = select(variance < large_variance, min(trials, mean + 10.0 * sqrt(variance) + 10.0), 0.0);
  const Lane odds = p / (1.0 - p);
  Lane count = 0.0, mass = exp(trials * log(1.0 - p)), up_to = mass;
  for (Mask more = (up_to < level) & (count < last); any(more); more = (up_to < level) & (count < last)) {
    mass = select(more, mass * odds * (trials - count) / (count + 1.0), 0.0);
    up_to += mass;
    count += select(more, 1.0, 0.0);
  }
  count = select(variance < large_variance, count, by_normal);
  return select(counts_failures, trials - count, count);
}

}  // namespace backbook::inline BACKBOOK_ISA
