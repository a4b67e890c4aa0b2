// The lane functions on plain doubles, so that a formula templated on its number type serves both the
// kernels and scalar code such as a calibration.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

#include "numerics/unrolled.hpp"

namespace backbook {

using std::abs, std::exp, std::expm1, std::floor, std::log, std::sqrt;

inline double min(double a, double b) { return a < b ? a : b; }
inline double max(double a, double b) { return a > b ? a : b; }
inline double clamp(double x, double low, double high) { return min(max(x, low), high); }
inline double select(bool condition, double yes, double no) { return condition ? yes : no; }
inline bool any(bool condition) { return condition; }
/// `otherwise` unless `bottom` is above 0.
inline double ratio(double top, double bottom, double otherwise) {
  return bottom > 0 ? top / bottom : otherwise;
}
inline double power(double x, int n) { return std::pow(x, n); }
inline std::array<double, 2> powers(double x, double y, int n) { return {power(x, n), power(y, n)}; }
inline double log_ratio(double a, double b) { return std::log(a / b); }
inline double normal_cdf(double x) { return 0.5 * std::erfc(-x / std::numbers::sqrt2); }

/// 1 / x of each, by one division, which is slow. Their product must not underflow.
template <class Number, std::size_t Count>
[[gnu::always_inline]] inline std::array<Number, Count> reciprocals(const std::array<Number, Count>& x) {
  std::array<Number, Count> found;
  Number product = 1.0;
  unrolled<Count>([&](std::size_t i) {
    found[i] = product;
    product *= x[i];
  });
  Number rest = 1.0 / product;
  unrolled<Count>([&](std::size_t from_end) {
    found[Count - 1 - from_end] *= rest;
    rest *= x[Count - 1 - from_end];
  });
  return found;
}

/// The entry for `age` of a list by age whose last entry repeats.
template <class List>
double at_age(const List& by_age, int age) {
  return static_cast<std::size_t>(age) < by_age.size() ? by_age[age] : by_age.back();
}

/// The line through (x, y) points, which rise in x; flat outside them.
template <class Points, class Number>
Number line_through(const Points& points, const Number& x) {
  Number y = points[0].second;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double from = points[i - 1].first, to = points[i].first;
    if (to > from) y += (points[i].second - points[i - 1].second) / (to - from) * (clamp(x, from, to) - from);
  }
  return y;
}

}  // namespace backbook
