// Elementary functions on lanes. They assume finite arguments and skip the special cases that make a general
// library's versions slower. tests/unit/numerics holds each to the error stated here.
#pragma once

#include <limits>
#include <numbers>

#include "numerics/lane.hpp"
#include "numerics/polynomials.hpp"

namespace backbook::inline BACKBOOK_ISA {

/// Marks a figure that does not apply on a path. The statistics leave it out of `count`.
inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

/// top / bottom, or `otherwise` where the bottom is not positive.
BACKBOOK_INLINE Lane ratio(const Lane& top, const Lane& bottom, const Lane& otherwise = undefined) {
  return select(bottom > 0.0, top / bottom, otherwise);
}

/// Horner's rule on the even and the odd powers side by side, which halves the chain of dependent steps.
template <std::size_t Terms>
BACKBOOK_INLINE Lane polynomial(const std::array<double, Terms>& highest_first, const Lane& x) {
  const Lane square = x * x;
  std::array<Lane, 2> chains{highest_first[0], highest_first[1]};
#pragma GCC unroll 32
  for (std::size_t i = 2; i < Terms; ++i) chains[i % 2] = chains[i % 2] * square + highest_first[i];
  return chains[Terms % 2] * x + chains[1 - Terms % 2];
}

/// Adding this to a number below 2^51 rounds it to a whole number, which then stands in the lowest bits.
inline constexpr double rounding_shift = 0x1.8p52;

/// For |x| < 2^51.
BACKBOOK_INLINE Lane floor(const Lane& x) {
  const Lane nearest = (x + rounding_shift) - rounding_shift;
  return select(nearest > x, nearest - 1.0, nearest);
}

/// e^x as scale (1 + excess), the scale being a power of 2.
struct SplitExponential {
  Lane scale, excess;
};

BACKBOOK_INLINE SplitExponential split_exponential(const Lane& argument) {
  const Lane x = clamp(argument, -700.0, 700.0);
  const Lane shifted = x * std::numbers::log2e + (rounding_shift + 1023);
  const Lane rest = x - (shifted - (rounding_shift + 1023)) * std::numbers::ln2;
  return {{from_bits(bits_of(shifted.low) << 52), from_bits(bits_of(shifted.high) << 52)},
          rest * polynomial(polynomials::expm1_over_x, rest)};
}

/// Relative error below 2e-15 + 2e-16 |x|. Saturates beyond |x| = 700.
BACKBOOK_INLINE Lane exp(const Lane& x) {
  const SplitExponential e = split_exponential(x);
  return e.scale * e.excess + e.scale;
}

/// e^x - 1, as accurate as exp near 0 too.
BACKBOOK_INLINE Lane expm1(const Lane& x) {
  const SplitExponential e = split_exponential(x);
  return e.scale * e.excess + (e.scale - 1.0);
}

/// For x > 0. Relative error below 2e-15.
BACKBOOK_INLINE Lane log(const Lane& x) {
  // x = 2^k m, with m between sqrt(1/2) and sqrt(2).
  constexpr std::uint64_t one = 0x3ff0000000000000, root_half = 0x3fe6a09e667f3bcd;
  constexpr std::uint64_t two_to_52 = 0x4330000000000000, fraction = 0x000fffffffffffff;
  const RegisterBits low = bits_of(x.low) + (one - root_half), high = bits_of(x.high) + (one - root_half);
  const Lane k = Lane{from_bits(low >> 52 | two_to_52), from_bits(high >> 52 | two_to_52)} - (0x1p52 + 1023);
  const Lane m{from_bits((low & fraction) + root_half), from_bits((high & fraction) + root_half)};
  const Lane s = (m - 1.0) / (m + 1.0);
  return k * std::numbers::ln2 + s * polynomial(polynomials::log_over_s, s * s);
}

/// x^n for a whole n >= 0, by repeated squaring.
BACKBOOK_INLINE Lane power(Lane x, int n) {
  Lane result = n % 2 != 0 ? x : Lane(1.0);
  while ((n /= 2) != 0) {
    x *= x;
    if (n % 2 != 0) result *= x;
  }
  return result;
}

/// The standard normal distribution function. Absolute error below 2e-13.
BACKBOOK_INLINE Lane normal_cdf(const Lane& x) {
  const Lane t = 5.0 / (5.0 + abs(x));
  const Lane tail = exp(-0.5 * x * x) * t * polynomial(polynomials::normal_tail, t);
  return select(x < 0.0, tail, 1.0 - tail);
}

/// Its inverse, for 2^-54 <= u < 1. Absolute error below 1e-10.
BACKBOOK_INLINE Lane normal_quantile(const Lane& u) {
  const Lane w = -log(4.0 * u * (1.0 - u));
  Lane slope = polynomial(polynomials::quantile_centre, w - 3.0);
  if (const Mask far = w > 6.25; any(far)) [[unlikely]] {
    slope = select(far, polynomial(polynomials::quantile_tail, sqrt(abs(w)) - 4.0), slope);
  }
  return slope * (2.0 * u - 1.0);
}

}  // namespace backbook::inline BACKBOOK_ISA
