#include "statistics/regression.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "statistics/moments.hpp"

namespace backbook {
namespace {

using Spectrum = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;

/// The slopes of each response, from centred rows. `shares` are the rows' leverages on the intercept.
Eigen::MatrixXd ridge_slopes(const Eigen::MatrixXd& design, const Eigen::MatrixXd& responses,
                             const Eigen::VectorXd& shares) {
  // X'X has X's right singular vectors. The least penalty is far above what squaring loses.
  const Spectrum spectrum(Eigen::MatrixXd(design.transpose() * design));
  const Eigen::MatrixXd turned = design * spectrum.eigenvectors(), squares = turned.cwiseAbs2(),
                        along = turned.transpose() * responses;
  Eigen::MatrixXd best = Eigen::MatrixXd::Zero(along.rows(), along.cols());
  Eigen::VectorXd least_scores = Eigen::VectorXd::Constant(along.cols(), HUGE_VAL);
  for (int twice_k = -14; twice_k <= 2; ++twice_k) {
    const double penalty = static_cast<double>(design.rows()) * std::pow(10, twice_k / 2.0);
    const Eigen::VectorXd inverse = (spectrum.eigenvalues().array().max(0) + penalty).inverse(),
                          if_left_out = (1 - (squares * inverse + shares).array()).inverse();
    const Eigen::MatrixXd slopes = inverse.asDiagonal() * along,
                          errors = if_left_out.asDiagonal() * (responses - turned * slopes);
    for (Eigen::Index k = 0; k < along.cols(); ++k) {
      if (!(errors.col(k).squaredNorm() < least_scores[k])) continue;
      least_scores[k] = errors.col(k).squaredNorm();
      best.col(k) = slopes.col(k);
    }
  }
  return spectrum.eigenvectors() * best;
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

double RidgeRegression::Column::operator()(std::span<const double> row) const {
  return standardise(std::clamp(row[place], low, high));
}

RidgeRegression::RidgeRegression(const Rows& columns, const Rows& responses,
                                 std::span<const double> weights) {
  const std::size_t rows = columns.size(), outliers = std::min<std::size_t>(3, (rows - 1) / 2);
  std::vector<double> sample(rows), extremes(outliers + 1);
  for (std::size_t j = 0; j < columns[0].size(); ++j) {
    Column column{j};
    for (std::size_t i = 0; i < rows; ++i) sample[i] = columns[i][j];
    std::partial_sort_copy(sample.begin(), sample.end(), extremes.begin(), extremes.end());
    column.low = extremes.back();
    std::partial_sort_copy(sample.begin(), sample.end(), extremes.begin(), extremes.end(), std::greater());
    column.high = extremes.back();
    for (double& value : sample) value = std::clamp(value, column.low, column.high);
    column.standardise = Standardiser(sample);
    if (column.standardise.scale > 0) columns_.push_back(column);
  }

  Eigen::MatrixXd design(rows, columns_.size()), wanted(rows, responses[0].size());
  for (Eigen::Index i = 0; i < design.rows(); ++i) {
    for (Eigen::Index j = 0; j < design.cols(); ++j) design(i, j) = columns_[j](columns[i]);
    for (Eigen::Index k = 0; k < wanted.cols(); ++k) wanted(i, k) = responses[i][k];
  }
  Eigen::VectorXd shares = Eigen::VectorXd::Ones(design.rows());
  std::copy(weights.begin(), weights.end(), shares.begin());
  shares /= shares.sum();
  const Eigen::VectorXd roots = (shares * static_cast<double>(rows)).cwiseSqrt();
  const Eigen::RowVectorXd centre = shares.transpose() * design, means = shares.transpose() * wanted;
  const Eigen::MatrixXd slopes = columns_.empty()
                                     ? Eigen::MatrixXd(0, wanted.cols())
                                     : ridge_slopes(roots.asDiagonal() * (design.rowwise() - centre),
                                                    roots.asDiagonal() * (wanted.rowwise() - means), shares);
  for (Eigen::Index k = 0; k < wanted.cols(); ++k) {
    intercepts_.push_back(means[k] - centre.dot(slopes.col(k)));
    for (Eigen::Index j = 0; j < design.cols(); ++j) columns_[j].slopes.push_back(slopes(j, k));
  }
}

std::vector<double> RidgeRegression::predict(std::span<const double> row) const {
  std::vector<double> fitted = intercepts_;
  for (const Column& column : columns_) {
    const double standardised = column(row);
    for (std::size_t k = 0; k < fitted.size(); ++k) fitted[k] += standardised * column.slopes[k];
  }
  return fitted;
}

}  // namespace backbook
