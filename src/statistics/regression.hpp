// Least squares, plain and with a ridge penalty.
#pragma once

#include <span>
#include <vector>

namespace backbook {

/// The shortest w that minimises |y - X w|, from X'X (row-major) and X'y. It ignores the directions in which
/// X'X is below `least`, or below `cut_off` times its largest eigenvalue.
std::vector<double> least_squares(std::span<const double> xx, std::span<const double> xy, double cut_off,
                                  double least);

/// Turns a variable into its distance from its mean in standard deviations, or into 0 if it was constant.
struct Standardiser {
  double mean = 0, scale = 0;

  Standardiser() = default;
  explicit Standardiser(std::span<const double> sample);
  double operator()(double value) const { return (value - mean) * scale; }
};

/// Fits several responses on the same columns, with a free intercept. Each response takes the penalty n 10^k,
/// k = -7, -6.5 .. 1, that best predicts each row from the others. A row that lies far out could be fitted at
/// no cost under generalised cross-validation, and here it cannot.
///
/// A column is clamped between its fourth smallest and fourth largest value, here and in `predict`, so that
/// no few points far out steer the fit and nothing is extrapolated.
class RidgeRegression {
 public:
  using Rows = std::vector<std::vector<double>>;

  /// At least one row. Rows count alike if there are no `weights`.
  RidgeRegression(const Rows& columns, const Rows& responses, std::span<const double> weights = {});

  [[nodiscard]] std::vector<double> predict(std::span<const double> row) const;

 private:
  struct Column {
    std::size_t place = 0;
    double low = 0, high = 0;
    Standardiser standardise;
    std::vector<double> slopes;  ///< By response.
    double operator()(std::span<const double> row) const;
  };

  std::vector<Column> columns_;  ///< Without those that are constant.
  std::vector<double> intercepts_;
};

}  // namespace backbook
