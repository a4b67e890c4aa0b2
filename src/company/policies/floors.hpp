// The one part of a group that is not linear: benefits of at least a fixed sum. Each policy for which that
// sum can bind keeps a term, claims x max(shortfall, 0).
#pragma once

#include <cassert>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

#include "company/products/model_point.hpp"
#include "numerics/prefetch.hpp"
#include "numerics/scalar_math.hpp"

namespace backbook::company {

template <class Number>
struct Floor {
  Number claims;
  Linear<double> shortfall;  ///< The sum less what a claim would get without it.

  template <class Path>
  [[nodiscard, gnu::always_inline]] Path at(const Growth<Path>& growth) const {
    return claims * max(shortfall.at(growth), 0.0);
  }
};

/// Many floors, sorted into blocks of like ones. On a path most blocks bind in full or not at all, and so
/// count as one term; only the few that the path's growth cuts through are summed term by term. That is
/// exact, and takes time in the square root of their number.
///
/// Over its sum, a shortfall is 1 + u G + v (A - r G) + w H, where r is a usual A / G. H is mostly 0 within a
/// year, so u all but decides.
struct FloorBlocks {
  static constexpr std::size_t size = 32;

  struct Summary {
    double u, u_range, v, v_range, w, w_range;  ///< The middle of its terms', and how far they lie from it.
    Linear<double> in_full;
  };
  struct alignas(64) Terms {
    std::array<double, size> weight{}, u{}, v{}, w{};
  };

  double usual_ratio = 0;
  std::vector<Summary> summaries;
  std::vector<Terms> terms;

  /// A term's, over its sum. `growth` has A - r G in place of A.
  template <class Number>
  [[gnu::always_inline]] static Number shortfall(const Number& u, const Number& v, const Number& w,
                                                 const Growth<double>& growth) {
    return max(1.0 + u * growth.of_value + v * growth.of_premiums + w * growth.of_latest, 0.0);
  }

  /// For the benefits that fall so many years after the group's entry.
  FloorBlocks(const std::vector<Floor<double>>& floors, int years);
};

double sum_of_blocks(const FloorBlocks& blocks, const Growth<double>& growth);

template <class Number>
struct Floors {
  std::vector<Floor<Number>> each;
  /// They take the place of `each`, once it is complete and if it is long.
  std::vector<std::shared_ptr<const FloorBlocks>> blocks;

  /// Floors that are in blocks can only be added whole.
  [[gnu::always_inline]] void add(const Number& share, const Floors<double>& other) {
    assert(other.blocks.empty() || !any(share < 1.0));
    for (const auto& sorted : other.blocks) blocks.push_back(sorted);
    for (const Floor<double>& floor : other.each) each.push_back({share * floor.claims, floor.shortfall});
  }

  /// A fixed number of them spares the processor a guess at how many there are.
  [[gnu::always_inline]] void prefetch_terms() const {
    if (!each.empty()) prefetch(each.data(), 4);
  }

  void sort_into_blocks(int years) {
    if (each.size() >= 4 * FloorBlocks::size)
      blocks.push_back(std::make_shared<FloorBlocks>(std::exchange(each, {}), years));
  }

  template <class Path>
  [[nodiscard, gnu::always_inline]] Path added_to(Path total, const Growth<Path>& growth) const {
    for (const Floor<Number>& floor : each) total += floor.at(growth);
    for (const auto& sorted : blocks) total += sum_of_blocks(*sorted, Growth<Path>(growth));
    return total;
  }
};

}  // namespace backbook::company
