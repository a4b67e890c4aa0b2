// Scalar root finding and quadrature, for set-up work.
#pragma once

#include <functional>
#include <optional>

namespace backbook {

/// The x in [low, high] at which f is 0, to the last few bits. Nothing if f has one sign at both ends.
std::optional<double> find_root(const std::function<double(double)>& f, double low, double high);

/// Adaptive Gauss-Kronrod quadrature on 31 points, to a relative tolerance.
double integrate(const std::function<double(double)>& f, double from, double to, double tolerance = 1e-13);

}  // namespace backbook
