#include "statistics/scan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "numerics/lane.hpp"
#include "numerics/prefetch.hpp"
#include "numerics/sampling.hpp"

namespace backbook {
inline namespace BACKBOOK_ISA {
namespace {

constexpr std::size_t word_size = 64, words_per_block = block_size / word_size;
using BlockBits = std::array<std::uint64_t, words_per_block>;

template <class Condition>
BACKBOOK_INLINE BlockBits where(const double* values, const Condition& condition) {
  BlockBits bits{};
#pragma GCC unroll 32
  for (std::size_t path = 0; path < block_size; path += Lane::width) {
    bits[path / word_size] |= bitmask(condition(Lane::load(values + path))) << path % word_size;
  }
  return bits;
}

BACKBOOK_INLINE std::uint64_t count_of(const BlockBits& bits) {
  std::uint64_t count = 0;
  for (const std::uint64_t word : bits) count += std::popcount(word);
  return count;
}

/// Of the deviations from a value, and of their squares.
struct Sums {
  double shift, total, squares;
};

template <bool AllDefined>
BACKBOOK_INLINE Sums sums_around(double shift, const double* values) {
  Lane total = 0.0, squares = 0.0;
  for (std::size_t path = 0; path < block_size; path += Lane::width) {
    const Lane value = Lane::load(values + path);
    const Lane deviation = AllDefined ? value - shift : select(equal(value, value), value - shift, 0.0);
    total += deviation;
    squares += deviation * deviation;
  }
  return {shift, sum(total), sum(squares)};
}

}  // namespace
}  // namespace BACKBOOK_ISA

template <>
[[gnu::flatten]] Moments scan_block<this_isa>(const double* values, const Zones& zones, Tally& tally) {
  // The next row has left the nearer caches since the model wrote it, and so have the zones and the tally.
  prefetch(values + block_size, block_size);
  prefetch(zones.cuts.data(), zones.cuts.size());
  prefetch(zones.kept.data());
  prefetch(tally.below.data(), tally.below.size());
  prefetch(tally.kept.data() + tally.kept.size(), 32);

  // Most rows are defined on every path, and their sums say so.
  Sums sums = sums_around<true>(values[0], values);
  BlockBits defined{};
  defined.fill(~std::uint64_t{0});
  if (std::isnan(sums.total)) {
    defined = where(values, [](const Lane& value) { return equal(value, value); });
    if (count_of(defined) == 0) return {};
    sums = sums_around<false>(
        *std::find_if_not(values, values + block_size, [](double x) { return std::isnan(x); }), values);
  }
  tally.count += count_of(defined);
  tally.below.resize(zones.cuts.size());

  BlockBits kept{}, before{};
  const auto close_zone = [&](std::size_t zone, const BlockBits& below) {
    const std::uint64_t wanted = zones.kept[zone] != 0 ? ~std::uint64_t{0} : 0;
    unrolled<words_per_block>([&](std::size_t word) { kept[word] |= below[word] & ~before[word] & wanted; });
    before = below;
  };
  for (std::size_t zone = 0; zone < zones.cuts.size(); ++zone) {
    const Lane cut = zones.cuts[zone];
    BlockBits below = where(values, [&cut](const Lane& value) { return cut <= value; });
    unrolled<words_per_block>([&](std::size_t word) { below[word] ^= defined[word]; });
    tally.below[zone] += count_of(below);
    close_zone(zone, below);
  }
  close_zone(zones.cuts.size(), defined);

  // Copying a fixed number at a time spares the processor a guess at how many there are.
  constexpr std::size_t at_once = 8;
  std::array<double, block_size + at_once> picked;
  std::size_t count = 0;
  for (std::size_t word = 0; word < words_per_block; ++word) {
    double* next = &picked[count];
    std::uint64_t bits = kept[word];
    count += std::popcount(bits);
    do {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < at_once; ++i, bits &= bits - 1) {
        *next++ = values[word * word_size + std::countr_zero(bits) % word_size];
      }
    } while (bits != 0);
  }
  tally.kept.insert(tally.kept.end(), picked.data(), picked.data() + count);
  return Moments::from_sums(static_cast<double>(count_of(defined)), sums.shift, sums.total, sums.squares);
}

}  // namespace backbook
