// How a path's number becomes its random draws.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace backbook {

/// Paths are simulated, and their moments summed, in blocks of this many.
inline constexpr std::size_t block_size = 128;

constexpr std::uint64_t blocks_in(std::uint64_t paths) { return (paths + block_size - 1) / block_size; }

enum class SamplingMethod { random, antithetic, sobol };

/// Each use of randomness has its own stream, so that turning one on never shifts another's draws.
/// The numbers are part of the results: never reorder them.
enum class Stream : std::uint64_t {
  market,
  lapse_shock,
  lapse_contagion,
  contagion,
  pilot,
  deflator,
  scramble,
  surrender_counts
};

struct Sampling {
  /// Paths fall into independent groups, whose scatter gives a standard error to any function of the means.
  static constexpr std::size_t groups = 64;
  /// Under Sobol sampling a group is one scramble of the sequence, and fewer, longer ones gain more.
  static constexpr std::size_t scrambles = 32;

  std::uint64_t seed = 0;
  SamplingMethod method = SamplingMethod::random;

  /// Paths count from 0 here. An antithetic pair (2k, 2k + 1) shares a group, as does a Sobol block.
  [[nodiscard]] std::size_t group_of(std::uint64_t path) const {
    return method == SamplingMethod::sobol ? path / block_size % scrambles : path / 2 % groups;
  }
  /// The first `paths` paths fill the groups below this number.
  [[nodiscard]] std::size_t groups_in(std::uint64_t paths) const {
    return method == SamplingMethod::sobol ? std::min<std::uint64_t>(blocks_in(paths), scrambles)
                                           : std::min<std::uint64_t>((paths + 1) / 2, groups);
  }
};

/// The output function of SplitMix64 (Steele, Lea and Flood, 2014): a one-to-one scrambling of 64 bits.
constexpr std::uint64_t mix_bits(std::uint64_t z) {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/// The opening state of the generator of one path.
constexpr std::array<std::uint64_t, 4> generator_state(std::uint64_t seed, Stream stream,
                                                       std::uint64_t path) {
  constexpr std::uint64_t step = 0x9e3779b97f4a7c15;
  const std::uint64_t key = mix_bits(mix_bits(seed + step) + static_cast<std::uint64_t>(stream));
  const std::uint64_t start = key + 4 * path * step;
  return {mix_bits(start + step), mix_bits(start + 2 * step), mix_bits(start + 3 * step),
          mix_bits(start + 4 * step)};
}

/// One step of xoshiro256++ (Blackman and Vigna, 2021), on one word or on a register of words.
template <class Bits>
[[gnu::always_inline]] inline Bits next_bits(std::array<Bits, 4>& s) {
  const Bits total = s[0] + s[3];
  const Bits result = (total << 23 | total >> 41) + s[0];
  const Bits carried = s[1] << 17;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= carried;
  s[3] = s[3] << 45 | s[3] >> 19;
  return result;
}

}  // namespace backbook
