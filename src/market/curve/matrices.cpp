#include "market/curve/matrices.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include "market/curve/correlation.hpp"

namespace backbook {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using Spectrum = Eigen::SelfAdjointEigenSolver<MatrixXd>;

MatrixXd from_rows(const std::vector<double>& values, std::size_t n) {
  return Eigen::Map<const MatrixXd>(values.data(), static_cast<Index>(n), static_cast<Index>(n)).transpose();
}

std::vector<double> to_rows(const MatrixXd& matrix) {
  const MatrixXd transposed = matrix.transpose();
  return {transposed.data(), transposed.data() + transposed.size()};
}

/// R with R'R = matrix, once the eigenvalues that are negative or lost in rounding are set to 0.
MatrixXd positive_root(const MatrixXd& matrix) {
  const Spectrum spectrum(matrix);
  const double noise = 1e-14 * spectrum.eigenvalues().maxCoeff();
  MatrixXd root = spectrum.eigenvectors().transpose();
  for (Index i = 0; i < root.rows(); ++i) {
    const double value = spectrum.eigenvalues()[i];
    root.row(i) *= value > noise ? std::sqrt(value) : 0;
  }
  return root;
}

MatrixXd square_of(const MatrixXd& root) { return root.transpose().lazyProduct(root); }

/// Cholesky's recursion divides by pivots that are rounding noise in a singular matrix. Gram-Schmidt on a
/// root of the matrix gives the same triangle without that; a second pass keeps the directions orthogonal.
MatrixXd triangle_of_singular(const MatrixXd& correlation) {
  const Index n = correlation.rows();
  MatrixXd directions = positive_root(correlation), lower = MatrixXd::Zero(n, n);
  for (Index i = 0; i < n; ++i) {
    for (int pass = 0; pass < 2; ++pass) {
      for (Index j = 0; j < i; ++j) {
        const double loading = directions.col(j).dot(directions.col(i));
        lower(i, j) += loading;
        directions.col(i) -= loading * directions.col(j);
      }
    }
    const double rest = directions.col(i).norm();
    lower(i, i) = rest > 1e-11 ? rest : 0;
    directions.col(i) *= rest > 1e-11 ? 1 / rest : 0;
  }
  return lower;
}

}  // namespace

double smallest_eigenvalue(const std::vector<double>& matrix, std::size_t n) {
  return Spectrum(from_rows(matrix, n), Eigen::EigenvaluesOnly).eigenvalues()[0];
}

// Higham (2002), "Computing the nearest correlation matrix", IMA J. Numer. Anal. 22, algorithm 3.3: project
// in turn on the semi-definite matrices, with Dykstra's correction, and on those with a unit diagonal.
std::vector<double> nearest_correlation(const std::vector<double>& matrix, std::size_t n) {
  MatrixXd shifted = from_rows(matrix, n), root;
  for (int step = 0; step < 2000; ++step) {
    root = positive_root(shifted);
    // The correction and the second projection together change only the diagonal.
    double largest_gap = 0;
    for (Index i = 0; i < root.cols(); ++i) {
      const double gap = 1 - root.col(i).squaredNorm();
      shifted(i, i) += gap;
      largest_gap = std::max(largest_gap, std::abs(gap));
    }
    if (largest_gap < 1e-10) break;
  }
  for (Index i = 0; i < root.cols(); ++i) root.col(i) /= root.col(i).norm();
  MatrixXd nearest = square_of(root);
  nearest.diagonal().setOnes();
  return to_rows(nearest);
}

std::vector<double> cholesky(const std::vector<double>& covariance, std::size_t n) {
  if (n == 0) return {};
  MatrixXd correlation = from_rows(covariance, n);
  const VectorXd deviation = correlation.diagonal().cwiseMax(0).cwiseSqrt();
  for (Index i = 0; i < correlation.rows(); ++i) {
    const double scale = deviation[i] > 0 ? 1 / deviation[i] : 0;
    correlation.row(i) *= scale;
    correlation.col(i) *= scale;
    correlation(i, i) = 1;
  }
  const Eigen::LLT<MatrixXd> plain(correlation);
  MatrixXd lower = plain.matrixL();
  if (plain.info() != Eigen::Success || lower.diagonal().minCoeff() < 1e-5)
    lower = triangle_of_singular(correlation);
  for (Index i = 0; i < lower.rows(); ++i) lower.row(i) *= deviation[i];
  return to_rows(lower);
}

}  // namespace backbook
