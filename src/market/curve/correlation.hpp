// Correlation matrices: reading, checking, repairing and factorising them.
#pragma once

#include <string>
#include <vector>

#include "input/table_source.hpp"

namespace backbook {

inline constexpr std::size_t most_factors = 200;

/// Row-major, in the order of `factors`. The file may be triangular, and may hold other factors too. A matrix
/// that is asymmetric or not positive semi-definite throws an InputError; with `repair` it gives the nearest
/// valid one and a note.
std::vector<double> read_correlation(const TableSource& source, const std::vector<std::string>& factors,
                                     bool repair, std::vector<std::string>& notes);

}  // namespace backbook
