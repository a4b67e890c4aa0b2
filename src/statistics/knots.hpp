// The values of a sample whose ranks are known, stored small: a long run keeps millions of them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace backbook {

/// A value of the sample, with the number of values below it and the number at most as large.
struct Knot {
  double value;
  std::uint32_t below, up_to;
};

/// Knots in rising order. Most take one byte beside their value, as few values lie between two of them.
class PackedKnots {
 public:
  /// Each part must follow the one before.
  void assign(std::span<const std::span<const Knot>> parts) {
    std::size_t count = 0;
    for (const std::span<const Knot> part : parts) count += part.size();
    *this = {};
    values_.resize(count);
    gaps_.resize(count);
    std::size_t i = 0;
    std::uint32_t passed = 0;
    for (const std::span<const Knot> part : parts) {
      for (const Knot& knot : part) {
        const bool is_usual = knot.below - passed < unusual && knot.up_to == knot.below + 1;
        if (!is_usual) unusual_.push_back(knot);
        values_[i] = knot.value;
        gaps_[i++] = is_usual ? knot.below - passed : unusual;
        passed = knot.up_to;
      }
    }
    unusual_.shrink_to_fit();
  }

  /// `knots` has room for `size()`.
  void unpack(Knot* knots) const {
    auto next_unusual = unusual_.begin();
    std::uint32_t passed = 0;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const std::uint32_t below = passed + gaps_[i];
      knots[i] = gaps_[i] == unusual ? *next_unusual++ : Knot{values_[i], below, below + 1};
      passed = knots[i].up_to;
    }
  }

  [[nodiscard]] std::size_t size() const { return values_.size(); }

 private:
  static constexpr std::uint8_t unusual = 255;

  std::vector<double> values_;
  std::vector<std::uint8_t> gaps_;  ///< How many values lie between each and the one before.
  std::vector<Knot> unusual_;       ///< Those that several values share, or that follow a wide gap.
};

}  // namespace backbook
