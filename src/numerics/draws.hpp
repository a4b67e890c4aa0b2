// Random draws on lanes. A path's draws depend only on the seed, the stream and the path's number.
#pragma once

#include "numerics/lane_math.hpp"
#include "numerics/sampling.hpp"

namespace backbook::inline BACKBOOK_ISA {

class Draws {
 public:
  Draws(const Sampling& sampling, Stream stream) : sampling_(sampling), stream_(stream) {}

  /// Starts the paths first_path .. first_path + Lane::width - 1.
  void start(std::uint64_t first_path) {
    const bool paired = sampling_.method == SamplingMethod::antithetic;
    for (std::size_t i = 0; i < Lane::width; ++i) {
      const std::uint64_t path = first_path + i;
      const auto state = generator_state(sampling_.seed, stream_, paired ? path / 2 : path);
      Half& half = halves_[i / Register::size];
      for (std::size_t word = 0; word < 4; ++word) half.state[word][i % Register::size] = state[word];
      half.mirror[i % Register::size] = paired && path % 2 == 1 ? ~std::uint64_t{0} : 0;
    }
  }

  /// Strictly between 0 and 1. The second path of an antithetic pair gets 1 - u.
  BACKBOOK_INLINE Lane uniform() {
    return Lane{halves_[0].one_to_two(), halves_[1].one_to_two()} - (1 - 0x1p-53);
  }
  BACKBOOK_INLINE Lane normal() { return normal_quantile(uniform()); }
  BACKBOOK_INLINE Lane exponential() { return -log(uniform()); }

 private:
  struct Half {
    std::array<RegisterBits, 4> state;
    RegisterBits mirror;
    BACKBOOK_INLINE Register one_to_two() {
      return from_bits((next_bits(state) ^ mirror) >> 12 | std::uint64_t{0x3ff0000000000000});
    }
  };

  Sampling sampling_;
  Stream stream_;
  std::array<Half, 2> halves_{};
};

}  // namespace backbook::inline BACKBOOK_ISA
