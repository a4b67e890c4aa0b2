#include "statistics/regression.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "statistics/moments.hpp"

namespace backbook {
namespace {

using Spectrum = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;

/// `squares` are X's squared singular values, `along` is V'X'y, and `total` is y'y about its mean.
double best_penalty(const Eigen::ArrayXd& squares, const Eigen::ArrayXd& along, double total, double rows) {
  double best = 10 * rows, least_score = std::numeric_limits<double>::infinity();
  for (int twice_k = -14; twice_k <= 2; ++twice_k) {
    const double penalty = rows * std::pow(10, twice_k / 2.0);
    const double residual =
        total - (along.square() * (squares + 2 * penalty) / (squares + penalty).square()).sum();
    const double freedom = rows - 1 - (squares / (squares + penalty)).sum();
    const double score = std::max(residual, 0.0) / (freedom * freedom);
    if (freedom < 1 || score >= least_score) continue;
    least_score = score;
    best = penalty;
  }
  return best;
}

}  // namespace

std::vector<double> least_squares(std::span<const double> xx, std::span<const double> xy, double cut_off,
                                  double least) {
  const auto size = static_cast<Eigen::Index>(xy.size());
  const Spectrum spectrum(Eigen::MatrixXd(Eigen::Map<const Eigen::MatrixXd>(xx.data(), size, size)));
  Eigen::VectorXd along =
      spectrum.eigenvectors().transpose() * Eigen::Map<const Eigen::VectorXd>(xy.data(), size);
  const double floor = std::max(least, cut_off * spectrum.eigenvalues().maxCoeff());
  for (Eigen::Index i = 0; i < size; ++i)
    along[i] = spectrum.eigenvalues()[i] > floor ? along[i] / spectrum.eigenvalues()[i] : 0;
  const Eigen::VectorXd weights = spectrum.eigenvectors() * along;
  return {weights.begin(), weights.end()};
}

Standardiser::Standardiser(std::span<const double> sample) {
  Moments moments;
  for (const double value : sample) moments.add(value);
  mean = moments.mean;
  const double deviation = std::sqrt(moments.squares / moments.count);
  // Less than this is rounding.
  scale = deviation > 1e-10 * std::abs(mean) + 1e-13 ? 1 / deviation : 0;
}

double RidgeRegression::Column::operator()(double value) const {
  return standardise(std::clamp(value, low, high));
}

RidgeRegression::RidgeRegression(const Rows& columns, const Rows& responses) : columns_(columns[0].size()) {
  const std::size_t rows = columns.size(), outliers = std::min<std::size_t>(3, (rows - 1) / 2);
  Eigen::MatrixXd design(rows, columns_.size());
  std::vector<double> sample(rows), extremes(outliers + 1);
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    Column& column = columns_[j];
    for (std::size_t i = 0; i < rows; ++i) sample[i] = columns[i][j];
    std::partial_sort_copy(sample.begin(), sample.end(), extremes.begin(), extremes.end());
    column.low = extremes.back();
    std::partial_sort_copy(sample.begin(), sample.end(), extremes.begin(), extremes.end(), std::greater());
    column.high = extremes.back();
    for (double& value : sample) value = std::clamp(value, column.low, column.high);
    column.standardise = Standardiser(sample);
    for (std::size_t i = 0; i < rows; ++i)
      design(static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(j)) = column(columns[i][j]);
  }

  // X'X has X's right singular vectors. The least penalty is far above what squaring loses.
  const Spectrum spectrum(Eigen::MatrixXd(design.transpose() * design));
  const Eigen::ArrayXd squares = spectrum.eigenvalues().array().max(0);
  for (std::size_t k = 0; k < responses[0].size(); ++k) {
    Eigen::VectorXd response(rows);
    for (std::size_t i = 0; i < rows; ++i) response[static_cast<Eigen::Index>(i)] = responses[i][k];
    intercepts_.push_back(response.mean());
    response.array() -= intercepts_.back();
    const Eigen::VectorXd products = design.transpose() * response,
                          along = spectrum.eigenvectors().transpose() * products;
    const double penalty = best_penalty(squares, along, response.squaredNorm(), static_cast<double>(rows));
    const Eigen::VectorXd shrunk = along.array() / (squares + penalty),
                          slopes = spectrum.eigenvectors() * shrunk;
    for (std::size_t j = 0; j < columns_.size(); ++j)
      columns_[j].slopes.push_back(slopes[static_cast<Eigen::Index>(j)]);
  }
}

std::vector<double> RidgeRegression::predict(std::span<const double> row) const {
  std::vector<double> fitted = intercepts_;
  for (std::size_t j = 0; j < row.size(); ++j) {
    const double standardised = columns_[j](row[j]);
    for (std::size_t k = 0; k < fitted.size(); ++k) fitted[k] += standardised * columns_[j].slopes[k];
  }
  return fitted;
}

}  // namespace backbook
