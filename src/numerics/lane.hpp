// Lane: one number on each of several paths. Formulas are written on it as if it were a double, with min,
// max and select in place of branches. Only *.kernel.cpp files may include this header. They are compiled
// once per instruction set, and all that they define belongs in `inline namespace BACKBOOK_ISA`.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <tuple>
#include <utility>

// GCC 12 takes the deliberately undefined registers in its own AVX-512 header for mistakes (its bug 105593).
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <xsimd/xsimd.hpp>
#pragma GCC diagnostic pop

#include "numerics/isa.hpp"
#include "numerics/unrolled.hpp"

#ifdef __OPTIMIZE__
#define BACKBOOK_INLINE [[gnu::always_inline]] inline
#else  // Inlining would double the time that the sanitizers' build takes.
#define BACKBOOK_INLINE inline
#endif

namespace backbook::inline BACKBOOK_ISA {

inline constexpr Isa this_isa = Isa::BACKBOOK_ISA;

using Register = xsimd::batch<double>;
using RegisterMask = xsimd::batch_bool<double>;
/// A register's bit patterns. The compiler's own vector type has the 64-bit shifts on every processor.
using RegisterBits [[gnu::vector_size(sizeof(Register))]] = std::uint64_t;

/// With one register, chains of dependent operations leave pipes idle; with four, the hot loops spill.
inline constexpr std::size_t registers_per_lane = 2;

template <class Result, class Make, std::size_t... Index>
[[gnu::flatten]] BACKBOOK_INLINE Result by_register(const Make& make, std::index_sequence<Index...> /*all*/) {
  return Result{std::array{make(Index)...}};
}

/// A Lane or a Mask from make(0), make(1), ..., one for each register.
template <class Result, class Make>
BACKBOOK_INLINE Result by_register(const Make& make) {
  return by_register<Result>(make, std::make_index_sequence<registers_per_lane>());
}

struct Lane {
  static constexpr std::size_t width = registers_per_lane * Register::size;
  /// Nothing changes it in a const lane. But without `mutable`, GCC keeps const lanes in memory.
  mutable std::array<Register, registers_per_lane> part;

  Lane() = default;
  BACKBOOK_INLINE explicit Lane(const std::array<Register, registers_per_lane>& parts) : part(parts) {}
  BACKBOOK_INLINE Lane(double value)
      : Lane(by_register<Lane>([&](std::size_t) { return Register(value); })) {}

  BACKBOOK_INLINE static Lane load(const double* from) {
    return by_register<Lane>(
        [&](std::size_t i) { return Register::load_unaligned(from + i * Register::size); });
  }
  BACKBOOK_INLINE void store(double* to) const {
    unrolled<registers_per_lane>([&](std::size_t i) { part[i].store_unaligned(to + i * Register::size); });
  }
  /// One path's value. It takes the lane out of its registers, so it is not for the year step.
  double operator[](std::size_t path) const {
    double value = 0;
    std::memcpy(&value, reinterpret_cast<const char*>(this) + path * sizeof value, sizeof value);
    return value;
  }
};

/// A condition on each path of a lane.
struct Mask {
  mutable std::array<RegisterMask, registers_per_lane> part;
};

// clang-format off
#define BACKBOOK_EACH(Result, expression) by_register<Result>([&](std::size_t i) { return expression; })
BACKBOOK_INLINE Lane operator+(const Lane& a, const Lane& b) { return BACKBOOK_EACH(Lane, a.part[i] + b.part[i]); }
BACKBOOK_INLINE Lane operator-(const Lane& a, const Lane& b) { return BACKBOOK_EACH(Lane, a.part[i] - b.part[i]); }
BACKBOOK_INLINE Lane operator*(const Lane& a, const Lane& b) { return BACKBOOK_EACH(Lane, a.part[i] * b.part[i]); }
BACKBOOK_INLINE Lane operator/(const Lane& a, const Lane& b) { return BACKBOOK_EACH(Lane, a.part[i] / b.part[i]); }
BACKBOOK_INLINE Lane operator-(const Lane& a) { return 0.0 - a; }
BACKBOOK_INLINE Lane& operator+=(Lane& a, const Lane& b) { return a = a + b; }
BACKBOOK_INLINE Lane& operator-=(Lane& a, const Lane& b) { return a = a - b; }
BACKBOOK_INLINE Lane& operator*=(Lane& a, const Lane& b) { return a = a * b; }
BACKBOOK_INLINE Lane& operator/=(Lane& a, const Lane& b) { return a = a / b; }

BACKBOOK_INLINE Mask operator<(const Lane& a, const Lane& b) { return BACKBOOK_EACH(Mask, a.part[i] < b.part[i]); }
BACKBOOK_INLINE Mask operator<=(const Lane& a, const Lane& b) { return BACKBOOK_EACH(Mask, a.part[i] <= b.part[i]); }
BACKBOOK_INLINE Mask operator>(const Lane& a, const Lane& b) { return b < a; }
BACKBOOK_INLINE Mask operator>=(const Lane& a, const Lane& b) { return b <= a; }
BACKBOOK_INLINE Mask equal(const Lane& a, const Lane& b) { return BACKBOOK_EACH(Mask, a.part[i] == b.part[i]); }
BACKBOOK_INLINE Mask operator&(const Mask& a, const Mask& b) { return BACKBOOK_EACH(Mask, a.part[i] & b.part[i]); }
BACKBOOK_INLINE Mask operator|(const Mask& a, const Mask& b) { return BACKBOOK_EACH(Mask, a.part[i] | b.part[i]); }
BACKBOOK_INLINE Mask operator!(const Mask& a) { return BACKBOOK_EACH(Mask, ~a.part[i]); }

BACKBOOK_INLINE Lane min(const Lane& a, const Lane& b) { return BACKBOOK_EACH(Lane, xsimd::min(a.part[i], b.part[i])); }
BACKBOOK_INLINE Lane max(const Lane& a, const Lane& b) { return BACKBOOK_EACH(Lane, xsimd::max(a.part[i], b.part[i])); }
BACKBOOK_INLINE Lane abs(const Lane& a) { return BACKBOOK_EACH(Lane, xsimd::abs(a.part[i])); }
BACKBOOK_INLINE Lane sqrt(const Lane& a) { return BACKBOOK_EACH(Lane, xsimd::sqrt(a.part[i])); }
// clang-format on

BACKBOOK_INLINE Lane select(const Mask& condition, const Lane& yes, const Lane& no) {
  return BACKBOOK_EACH(Lane, xsimd::select(condition.part[i], yes.part[i], no.part[i]));
}
BACKBOOK_INLINE Lane clamp(const Lane& x, const Lane& low, const Lane& high) {
  return min(max(x, low), high);
}

BACKBOOK_INLINE Mask everywhere(bool condition) {
  return by_register<Mask>([&](std::size_t) { return RegisterMask(condition); });
}
BACKBOOK_INLINE bool any(const Mask& a) {
  return std::apply([](const auto&... part) { return xsimd::any((part | ...)); }, a.part);
}
BACKBOOK_INLINE bool all(const Mask& a) {
  return std::apply([](const auto&... part) { return xsimd::all((part & ...)); }, a.part);
}
BACKBOOK_INLINE double sum(const Lane& a) {
  const Register total = std::apply([](const auto&... part) { return (part + ...); }, a.part);
#if XSIMD_VERSION_MAJOR >= 9
  return xsimd::reduce_add(total);
#else
  return xsimd::hadd(total);
#endif
}

/// The condition as bits, the first path lowest.
BACKBOOK_INLINE std::uint64_t bitmask(const Mask& mask) {
  std::uint64_t bits = 0;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < registers_per_lane; i += 2) {
    const RegisterMask &low = mask.part[i], &high = mask.part[i + 1];
#if defined(__AVX512F__)
    const std::uint64_t pair = _mm512_kunpackb(high.data, low.data);
#elif defined(__AVX__)
    const std::uint64_t pair = _mm256_movemask_pd(low) | _mm256_movemask_pd(high) << 4;
#elif defined(__SSE2__)
    const std::uint64_t pair = _mm_movemask_pd(low) | _mm_movemask_pd(high) << 2;
#else
    std::uint64_t pair = 0;
    for (std::size_t j = 0; j < Register::size; ++j) {
      pair |= std::uint64_t{low.get(j)} << j | std::uint64_t{high.get(j)} << (j + Register::size);
    }
#endif
    bits |= pair << i * Register::size;
  }
  return bits;
}

BACKBOOK_INLINE RegisterBits bits_of(const Register& value) {
  return __builtin_bit_cast(RegisterBits, value.data);
}
BACKBOOK_INLINE Register from_bits(const RegisterBits& bits) {
  return __builtin_bit_cast(Register::register_type, bits);
}

}  // namespace backbook::inline BACKBOOK_ISA
