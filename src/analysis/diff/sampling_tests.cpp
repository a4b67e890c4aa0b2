#include "analysis/diff/sampling_tests.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/scalar_math.hpp"

namespace backbook::analysis {

double error_of_gap(const SampleMean& a, const SampleMean& b) {
  const double welch = std::hypot(a.std_error, b.std_error);
  if (!(a.count >= 1 && b.count >= 1 && a.count + b.count > 2)) return welch;
  const auto squares = [](const SampleMean& s) {
    return s.std_error * s.std_error * s.count * (s.count - 1);
  };
  const double variance = (squares(a) + squares(b)) / (a.count + b.count - 2);
  return std::max(welch, std::sqrt(variance * (1 / a.count + 1 / b.count)));
}

double error_of_shares(double count_a, double paths_a, double count_b, double paths_b) {
  const double share = (count_a + count_b) / (paths_a + paths_b);
  return std::sqrt(share * (1 - share) * (1 / paths_a + 1 / paths_b));
}

double rank_margin(double lower_level, double higher_level, double count_a, double count_b, double sigmas) {
  const double level = std::clamp(0.5, lower_level, higher_level);  // Where the variance is largest.
  const double one_path_each = 1 / count_a + 1 / count_b;
  return sigmas * std::sqrt(level * (1 - level) * one_path_each) + one_path_each;
}

double chance_beyond(double sigmas) { return 2 * normal_cdf(-sigmas); }

}  // namespace backbook::analysis
