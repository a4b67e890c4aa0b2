// Count, mean and spread of a sample, in a form that merges without losing digits.
#pragma once

#include <cmath>

namespace backbook {

struct Moments {
  double count = 0, mean = 0;
  double squares = 0;  ///< The sum of squared deviations from the mean.

  /// From the sums of x - shift and of its square.
  static Moments from_sums(double count, double shift, double sum, double sum_of_squares) {
    if (count == 0) return {};
    const double squares = sum_of_squares - sum * sum / count;
    return {count, shift + sum / count, squares < 0 ? 0 : squares};
  }

  /// The pairwise update of Chan, Golub and LeVeque (1979). The last bits depend on the order of merging.
  void merge(const Moments& other) {
    if (other.count == 0) return;
    const double gap = other.mean - mean, share = other.count / (count + other.count);
    squares += other.squares + gap * gap * count * share;
    mean += gap * share;
    count += other.count;
  }

  void add(double value) { merge({1, value, 0}); }
  [[nodiscard]] double variance() const { return count > 1 ? squares / (count - 1) : 0; }
  [[nodiscard]] double standard_error() const { return count > 1 ? std::sqrt(variance() / count) : 0; }
  /// Where the sample is of estimates that each leave out one group of the data.
  [[nodiscard]] double jackknife_error() const {
    return count > 1 ? std::sqrt(squares * (count - 1) / count) : 0;
  }
};

}  // namespace backbook
