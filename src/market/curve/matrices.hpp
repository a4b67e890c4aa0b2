// The linear algebra of correlations. Matrices are row-major and n x n, and those given are symmetric.
#pragma once

#include <cstddef>
#include <vector>

namespace backbook {

double smallest_eigenvalue(const std::vector<double>& matrix, std::size_t n);

/// The correlation matrix with the least sum of squared changes.
std::vector<double> nearest_correlation(const std::vector<double>& matrix, std::size_t n);

/// The lower-triangular L with L L' = covariance, which may be singular. A factor that has no
/// variance, or that the factors before it determine, gets a column of zeros.
std::vector<double> cholesky(const std::vector<double>& covariance, std::size_t n);

}  // namespace backbook
