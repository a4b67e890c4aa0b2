// Elementary functions on lanes. They assume finite arguments and skip the special cases that make a general
// library's versions slower. tests/unit/numerics holds each to the error stated here.
#pragma once

#include <bit>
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

/// Estrin's scheme for `Count` terms from the power `First` up, whose chain of dependent steps is short.
/// powers[k] is x^(2^k).
template <std::size_t First, std::size_t Count, std::size_t Terms, class Powers>
BACKBOOK_INLINE Lane estrin(const std::array<double, Terms>& highest_first, const Powers& powers) {
  if constexpr (Count == 1) {
    return highest_first[Terms - 1 - First];
  } else {
    constexpr std::size_t half = std::bit_floor(Count - 1);
    return estrin<First + half, Count - half>(highest_first, powers) *
               std::get<std::countr_zero(half)>(powers) +
           estrin<First, half>(highest_first, powers);
  }
}

template <std::size_t Terms>
BACKBOOK_INLINE Lane polynomial(const std::array<double, Terms>& highest_first, const Lane& x) {
  const Lane x2 = x * x, x4 = x2 * x2, x8 = x4 * x4, x16 = x8 * x8;
  return estrin<0, Terms>(highest_first, std::tie(x, x2, x4, x8, x16));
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
  return {BACKBOOK_EACH(Lane, from_bits(bits_of(shifted.part[i]) << 52)),
          rest * polynomial(polynomials::expm1_over_x, rest)};
}

/// Relative error below 2e-15 + 2e-16 |x|. Saturates beyond |x| = 700.
BACKBOOK_INLINE Lane exp(const Lane& x) {
  const SplitExponential e = split_exponential(x);
  return e.scale * e.excess + e.scale;
}

/// e^x - 1, as accurate as exp near 0 too.
BACKBOOK_INLINE Lane expm1(const Lane& x) {
  // For rates there is nothing to split off, and the general way below would give the same bits.
  if (all(abs(x) < 0.34)) return x * polynomial(polynomials::expm1_over_x, x);
  const SplitExponential e = split_exponential(x);
  return e.scale * e.excess + (e.scale - 1.0);
}

/// For x > 0. Relative error below 2e-15.
BACKBOOK_INLINE Lane log(const Lane& x) {
  // x = 2^k m, with m between sqrt(1/2) and sqrt(2).
  constexpr std::uint64_t one = 0x3ff0000000000000, root_half = 0x3fe6a09e667f3bcd;
  constexpr std::uint64_t two_to_52 = 0x4330000000000000, fraction = 0x000fffffffffffff;
  const auto moved = [&x](std::size_t i) { return bits_of(x.part[i]) + (one - root_half); };
  const Lane k = BACKBOOK_EACH(Lane, from_bits(moved(i) >> 52 | two_to_52)) - (0x1p52 + 1023);
  const Lane m = BACKBOOK_EACH(Lane, from_bits((moved(i) & fraction) + root_half));
  const Lane s = (m - 1.0) / (m + 1.0);
  return k * std::numbers::ln2 + s * polynomial(polynomials::log_over_s, s * s);
}

/// ln(a / b), for a, b > 0. It is quicker than `log` where the two are close.
BACKBOOK_INLINE Lane log_ratio(const Lane& a, const Lane& b) {
  const Lane s = (a - b) / (a + b), square = s * s;
  Lane result = s * polynomial(polynomials::log_over_s, square);
  if (const Mask far = square > 0.029; any(far)) [[unlikely]] {
    result = select(far, log(a / b), result);
  }
  return result;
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

/// The same for two numbers, in one loop.
BACKBOOK_INLINE std::array<Lane, 2> powers(Lane x, Lane y, int n) {
  std::array<Lane, 2> result{1.0, 1.0};
  if (n % 2 != 0) result = {x, y};
  while ((n /= 2) != 0) {
    x *= x;
    y *= y;
    if (n % 2 != 0) result = {result[0] * x, result[1] * y};
  }
  return result;
}

/// The standard normal distribution function. Absolute error below 2e-13.
BACKBOOK_INLINE Lane normal_cdf(const Lane& x) {
  const Lane square = x * x;
  Lane result = 0.5 + x * polynomial(polynomials::normal_centre, square - 8.0);
  if (const Mask far = square > 16.0; any(far)) [[unlikely]] {
    const Lane t = 5.0 / (5.0 + abs(x));
    const Lane tail = exp(-0.5 * square) * t * polynomial(polynomials::normal_tail, t);
    result = select(far, select(x < 0.0, tail, 1.0 - tail), result);
  }
  return result;
}

/// How far out in either tail a probability lies: 0 for a half.
BACKBOOK_INLINE Lane tail_depth(const Lane& u) { return -log(4.0 * u * (1.0 - u)); }

/// The inverse of `normal_cdf`, for 2^-54 <= u < 1, whose `tail_depth` is w. Absolute error below 1e-10.
BACKBOOK_INLINE Lane normal_quantile(const Lane& u, const Lane& w) {
  Lane slope = polynomial(polynomials::quantile_centre, w - 3.0);
  if (const Mask far = w > 6.25; any(far)) [[unlikely]] {
    slope = select(far, polynomial(polynomials::quantile_tail, sqrt(abs(w)) - 4.0), slope);
  }
  return slope * (2.0 * u - 1.0);
}
BACKBOOK_INLINE Lane normal_quantile(const Lane& u) { return normal_quantile(u, tail_depth(u)); }

}  // namespace backbook::inline BACKBOOK_ISA
