// Random draws on lanes. A path's draws depend only on the seed, the stream and the path's number.
#pragma once

#include <bit>
#include <vector>

#include "numerics/lane_math.hpp"
#include "numerics/sampling.hpp"
#include "numerics/sobol.hpp"

namespace backbook::inline BACKBOOK_ISA {

/// The number of the path at each place of a lane.
using LanePaths = std::array<std::uint64_t, Lane::width>;

inline LanePaths paths_from(std::uint64_t first) {
  LanePaths paths{};
  for (std::uint64_t& path : paths) path = first++;
  return paths;
}

class Draws {
 public:
  Draws(const Sampling& sampling, Stream stream) : sampling_(sampling), stream_(stream) {}

  void start(std::uint64_t first_path) { start(paths_from(first_path)); }
  void start(const LanePaths& paths) {
    paths_ = paths;
    if (sampling_.method == SamplingMethod::sobol) {
      start_sobol();
    } else {
      start_random();
    }
  }

  /// Strictly between 0 and 1. The second path of an antithetic pair gets 1 - u. Under Sobol sampling a
  /// path's k-th draw is its point's k-th coordinate, and draws past the last dimension are pseudo-random.
  BACKBOOK_INLINE Lane uniform() {
    if (!dimensions_left_.empty()) [[unlikely]] {
      return sobol_uniform();
    }
    return to_uniform(parts_, [](Part& part) { return part.random_bits(); });
  }
  BACKBOOK_INLINE Lane normal() { return normal_quantile(uniform()); }
  /// The same draws as from `normal`. In separate short loops, more of the work overlaps.
  void fill_with_normals(std::span<Lane> normals) {
    if (dimensions_left_.empty()) {
      std::array<Part, registers_per_lane> parts = parts_;
      for (Lane& u : normals) u = to_uniform(parts, [](Part& part) { return part.random_bits(); });
      parts_ = parts;
    } else {
      for (Lane& u : normals) u = uniform();
    }
    depths_.resize(normals.size());
    for (std::size_t i = 0; i < normals.size(); ++i) depths_[i] = tail_depth(normals[i]);
    for (std::size_t i = 0; i < normals.size(); ++i) normals[i] = normal_quantile(normals[i], depths_[i]);
  }
  BACKBOOK_INLINE Lane exponential() { return -log(uniform()); }

 private:
  struct Part {
    std::array<RegisterBits, 4> state;  ///< Of each path's generator, or of its scramble's.
    RegisterBits mirror;
    RegisterBits point;  ///< Each path's number in Sobol's sequence.
    BACKBOOK_INLINE RegisterBits random_bits() { return next_bits(state) ^ mirror; }
  };

  template <class BitsOf>
  BACKBOOK_INLINE static Lane to_uniform(std::array<Part, registers_per_lane>& parts,
                                         const BitsOf& bits_of_part) {
    constexpr std::uint64_t one = 0x3ff0000000000000;
    return BACKBOOK_EACH(Lane, from_bits(bits_of_part(parts[i]) >> 12 | one)) - (1 - 0x1p-53);
  }

  BACKBOOK_INLINE void set_state(std::size_t i, const std::array<std::uint64_t, 4>& state) {
    for (std::size_t word = 0; word < 4; ++word)
      parts_[i / Register::size].state[word][i % Register::size] = state[word];
  }

  void start_random() {
    const bool paired = sampling_.method == SamplingMethod::antithetic;
    for (std::size_t i = 0; i < Lane::width; ++i) {
      const std::uint64_t path = paths_[i];
      set_state(i, generator_state(sampling_.seed, stream_, paired ? path / 2 : path));
      parts_[i / Register::size].mirror[i % Register::size] = paired && path % 2 == 1 ? ~std::uint64_t{0} : 0;
    }
  }

  /// Each stream takes the points in an order of its own, or two streams' draws would move together.
  [[gnu::noinline]] void start_sobol() {
    dimensions_left_ = sobol_directions();
    set_in_all_ = ~std::uint32_t{0};
    set_in_some_ = 0;
    for (std::size_t i = 0; i < Lane::width; ++i) {
      const std::uint64_t path = paths_[i];
      const std::uint64_t scramble =
          static_cast<std::uint64_t>(stream_) * Sampling::scrambles + sampling_.group_of(path);
      auto state = generator_state(sampling_.seed, Stream::scramble, scramble);
      const auto point =
          static_cast<std::uint32_t>(reverse_bits(scramble_digits(reverse_bits(sobol_place(path)), state)));
      set_state(i, state);
      parts_[i / Register::size].point[i % Register::size] = point;
      set_in_all_ &= point;
      set_in_some_ |= point;
    }
    set_in_some_ &= ~set_in_all_;
  }

  [[gnu::noinline]] Lane sobol_uniform() {
    const SobolDirections& directions = dimensions_left_.front();
    std::uint64_t shared = 0;
    for (std::uint32_t bits = set_in_all_; bits != 0; bits &= bits - 1)
      shared ^= directions[std::countr_zero(bits)];
    const auto coordinate = [&](Part& part) {
      RegisterBits digits = RegisterBits{} + shared;
      for (std::uint32_t bits = set_in_some_; bits != 0; bits &= bits - 1) {
        const int bit = std::countr_zero(bits);
        digits ^= -(part.point >> bit & 1) & std::uint64_t{directions[bit]};
      }
      return reverse_bits(scramble_digits(digits, part.state));
    };
    const Lane drawn = to_uniform(parts_, coordinate);
    dimensions_left_ = dimensions_left_.subspan(1);
    if (dimensions_left_.empty()) start_random();
    return drawn;
  }

  Sampling sampling_;
  Stream stream_;
  LanePaths paths_{};
  std::span<const SobolDirections> dimensions_left_;
  std::uint32_t set_in_all_ = 0, set_in_some_ = 0;  ///< Bits of the points' numbers, over the lane.
  std::array<Part, registers_per_lane> parts_{};
  std::vector<Lane> depths_;  ///< For `fill_with_normals` to work in.
};

}  // namespace backbook::inline BACKBOOK_ISA
