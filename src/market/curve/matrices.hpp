// The linear algebra behind correlation.hpp. Matrices are row-major, n x n and symmetric.
#pragma once

#include <cstddef>
#include <vector>

namespace backbook {

double smallest_eigenvalue(const std::vector<double>& matrix, std::size_t n);

/// The correlation matrix with the least sum of squared changes.
std::vector<double> nearest_correlation(const std::vector<double>& matrix, std::size_t n);

}  // namespace backbook
