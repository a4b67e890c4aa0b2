// Lane: one number on each of several paths. Formulas are written on it as if it were a double, with min,
// max and select in place of branches. Only *.kernel.cpp files may include this header. They are compiled
// once per instruction set, and all that they define belongs in `inline namespace BACKBOOK_ISA`.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

// GCC 12 takes the deliberately undefined registers in its own AVX-512 header for mistakes (its bug 105593).
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <xsimd/xsimd.hpp>
#pragma GCC diagnostic pop

#include "numerics/isa.hpp"

#define BACKBOOK_INLINE [[gnu::always_inline]] inline

namespace backbook::inline BACKBOOK_ISA {

inline constexpr Isa this_isa = Isa::BACKBOOK_ISA;

using Register = xsimd::batch<double>;
using RegisterMask = xsimd::batch_bool<double>;
/// A register's bit patterns. The compiler's own vector type has the 64-bit shifts on every processor.
using RegisterBits [[gnu::vector_size(sizeof(Register))]] = std::uint64_t;

/// A lane is two registers wide, so that a chain of dependent operations keeps both pipes busy.
struct Lane {
  static constexpr std::size_t width = 2 * Register::size;
  Register low, high;

  Lane() = default;
  BACKBOOK_INLINE Lane(double value) : low(value), high(value) {}
  BACKBOOK_INLINE Lane(Register first, Register second) : low(first), high(second) {}

  BACKBOOK_INLINE static Lane load(const double* from) {
    return {Register::load_unaligned(from), Register::load_unaligned(from + Register::size)};
  }
  BACKBOOK_INLINE void store(double* to) const {
    low.store_unaligned(to);
    high.store_unaligned(to + Register::size);
  }
  /// One path's value. Slow: for traces and set-up.
  double operator[](std::size_t path) const {
    std::array<double, width> values{};
    store(values.data());
    return values[path];
  }
};

/// A condition on each path of a lane.
struct Mask {
  RegisterMask low, high;
};

// clang-format off
BACKBOOK_INLINE Lane operator+(const Lane& a, const Lane& b) { return {a.low + b.low, a.high + b.high}; }
BACKBOOK_INLINE Lane operator-(const Lane& a, const Lane& b) { return {a.low - b.low, a.high - b.high}; }
BACKBOOK_INLINE Lane operator*(const Lane& a, const Lane& b) { return {a.low * b.low, a.high * b.high}; }
BACKBOOK_INLINE Lane operator/(const Lane& a, const Lane& b) { return {a.low / b.low, a.high / b.high}; }
BACKBOOK_INLINE Lane operator-(const Lane& a) { return 0.0 - a; }
BACKBOOK_INLINE Lane& operator+=(Lane& a, const Lane& b) { return a = a + b; }
BACKBOOK_INLINE Lane& operator-=(Lane& a, const Lane& b) { return a = a - b; }
BACKBOOK_INLINE Lane& operator*=(Lane& a, const Lane& b) { return a = a * b; }
BACKBOOK_INLINE Lane& operator/=(Lane& a, const Lane& b) { return a = a / b; }

BACKBOOK_INLINE Mask operator<(const Lane& a, const Lane& b) { return {a.low < b.low, a.high < b.high}; }
BACKBOOK_INLINE Mask operator<=(const Lane& a, const Lane& b) { return {a.low <= b.low, a.high <= b.high}; }
BACKBOOK_INLINE Mask operator>(const Lane& a, const Lane& b) { return b < a; }
BACKBOOK_INLINE Mask operator>=(const Lane& a, const Lane& b) { return b <= a; }
BACKBOOK_INLINE Mask equal(const Lane& a, const Lane& b) { return {a.low == b.low, a.high == b.high}; }
BACKBOOK_INLINE Mask operator&(const Mask& a, const Mask& b) { return {a.low & b.low, a.high & b.high}; }
BACKBOOK_INLINE Mask operator|(const Mask& a, const Mask& b) { return {a.low | b.low, a.high | b.high}; }
BACKBOOK_INLINE Mask operator!(const Mask& a) { return {~a.low, ~a.high}; }
BACKBOOK_INLINE bool any(const Mask& a) { return xsimd::any(a.low | a.high); }
BACKBOOK_INLINE bool all(const Mask& a) { return xsimd::all(a.low & a.high); }

BACKBOOK_INLINE Lane min(const Lane& a, const Lane& b) { return {xsimd::min(a.low, b.low), xsimd::min(a.high, b.high)}; }
BACKBOOK_INLINE Lane max(const Lane& a, const Lane& b) { return {xsimd::max(a.low, b.low), xsimd::max(a.high, b.high)}; }
BACKBOOK_INLINE Lane abs(const Lane& a) { return {xsimd::abs(a.low), xsimd::abs(a.high)}; }
BACKBOOK_INLINE Lane sqrt(const Lane& a) { return {xsimd::sqrt(a.low), xsimd::sqrt(a.high)}; }
// clang-format on

BACKBOOK_INLINE Lane select(const Mask& condition, const Lane& yes, const Lane& no) {
  return {xsimd::select(condition.low, yes.low, no.low), xsimd::select(condition.high, yes.high, no.high)};
}
BACKBOOK_INLINE Lane clamp(const Lane& x, const Lane& low, const Lane& high) {
  return min(max(x, low), high);
}
BACKBOOK_INLINE double sum(const Lane& a) {
#if XSIMD_VERSION_MAJOR >= 9
  return xsimd::reduce_add(a.low + a.high);
#else
  return xsimd::hadd(a.low + a.high);
#endif
}

/// The condition as bits, the first path lowest.
BACKBOOK_INLINE std::uint64_t bitmask(const Mask& mask) {
#if defined(__AVX512F__)
  return _mm512_kunpackb(mask.high.data, mask.low.data);
#elif defined(__AVX__)
  return static_cast<unsigned>(_mm256_movemask_pd(mask.low) | _mm256_movemask_pd(mask.high) << 4);
#elif defined(__SSE2__)
  return static_cast<unsigned>(_mm_movemask_pd(mask.low) | _mm_movemask_pd(mask.high) << 2);
#else
  std::array<double, Lane::width> flags{};
  select(mask, 1.0, 0.0).store(flags.data());
  std::uint64_t bits = 0;
  for (std::size_t path = 0; path < Lane::width; ++path) bits |= std::uint64_t{flags[path] > 0} << path;
  return bits;
#endif
}

BACKBOOK_INLINE RegisterBits bits_of(const Register& value) {
  return __builtin_bit_cast(RegisterBits, value.data);
}
BACKBOOK_INLINE Register from_bits(const RegisterBits& bits) {
  return __builtin_bit_cast(Register::register_type, bits);
}

}  // namespace backbook::inline BACKBOOK_ISA
