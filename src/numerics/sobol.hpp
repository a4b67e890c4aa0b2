// Sobol's sequence, and the scrambling that makes each of its points uniform.
//
// A coordinate's binary digits are held in reverse, the most significant in the lowest bit. A carry or a
// product then changes each digit only as a function of those before it, which is what Owen's (1995) nested
// scrambling asks for. Scrambling by hashing, and shuffling the points in the same way, follow Burley (2020).
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "numerics/sampling.hpp"

namespace backbook {

/// One dimension's direction numbers. A point's coordinate is the exclusive or of those whose bits are set in
/// the point's number.
using SobolDirections = std::array<std::uint32_t, 32>;

/// Joe and Kuo's numbers, for as many dimensions as Boost.Random has them.
std::span<const SobolDirections> sobol_directions();

/// The place of a path among the points of its scramble.
constexpr std::uint64_t sobol_place(std::uint64_t path) {
  return path / (block_size * Sampling::scrambles) * block_size + path % block_size;
}

/// On one word or on a register of words, like the next function.
template <class Bits>
[[gnu::always_inline]] inline Bits reverse_bits(Bits x) {
  x = (x >> 1 & 0x5555555555555555) | (x & 0x5555555555555555) << 1;
  x = (x >> 2 & 0x3333333333333333) | (x & 0x3333333333333333) << 2;
  x = (x >> 4 & 0x0f0f0f0f0f0f0f0f) | (x & 0x0f0f0f0f0f0f0f0f) << 4;
  x = (x >> 8 & 0x00ff00ff00ff00ff) | (x & 0x00ff00ff00ff00ff) << 8;
  x = (x >> 16 & 0x0000ffff0000ffff) | (x & 0x0000ffff0000ffff) << 16;
  return x >> 32 | x << 32;
}

/// Flips each bit depending on the bits below it, with keys drawn from `generator`. Every step is one-to-one
/// and the last adds a uniform key, so the result is exactly uniform whatever the quality of the hash.
template <class Bits>
[[gnu::always_inline]] inline Bits scramble_digits(Bits x, std::array<Bits, 4>& generator) {
  const Bits key = next_bits(generator);
  x = (x + (key >> 32)) * (key | 1);
  x ^= x * 0x9e3779b97f4a7c16;
  x = (x + (key >> 16)) * (key >> 40 | 1);
  x ^= x * 0xbf58476d1ce4e5ba;
  return x + next_bits(generator);
}

}  // namespace backbook
