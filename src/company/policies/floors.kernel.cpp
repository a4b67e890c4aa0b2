#include <bit>

#include "company/policies/book.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// A block that a path cuts through is summed for that path alone, with its terms side by side in a lane.
[[gnu::flatten, gnu::noinline]] Lane sum_of_blocks(const FloorBlocks& blocks, const Growth<Lane>& growth) {
  const Lane value = growth.of_value, unusual = growth.of_premiums - blocks.usual_ratio * value,
             size = abs(unusual);
  std::array<double, Lane::width> values{}, unusuals{}, latest{};
  growth.of_latest.store(latest.data());
  value.store(values.data());
  unusual.store(unusuals.data());
  std::array<Lane, Lane::width> by_path;
  by_path.fill(0.0);
  Lane in_full = 0.0;
  // The terms seldom lie in a cache, so those of a few blocks are all asked for before any is summed.
  std::array<std::pair<const FloorBlocks::Terms*, std::uint64_t>, 16> waiting;
  for (std::size_t b = 0; b < blocks.summaries.size();) {
    std::size_t count = 0;
    for (; b < blocks.summaries.size() && count < waiting.size(); ++b) {
      const FloorBlocks::Summary& block = blocks.summaries[b];
      const Lane middle = 1.0 + block.u * value + block.v * unusual + block.w * growth.of_latest,
                 range = block.u_range * value + block.v_range * size + block.w_range * abs(growth.of_latest);
      in_full += select(middle >= range, block.in_full.at(growth), 0.0);
      const std::uint64_t cutting = bitmask(abs(middle) < range);
      if (cutting == 0) continue;
      waiting[count++] = {&blocks.terms[b], cutting};
      prefetch(&blocks.terms[b]);
    }
    for (auto [terms, cutting] : std::span(waiting).first(count)) {
      for (; cutting != 0; cutting &= cutting - 1) {
        const auto path = static_cast<std::size_t>(std::countr_zero(cutting));
        for (std::size_t i = 0; i < FloorBlocks::size; i += Lane::width) {
          by_path[path] +=
              Lane::load(&terms->weight[i]) *
              FloorBlocks::shortfall(Lane::load(&terms->u[i]), Lane::load(&terms->v[i]),
                                     Lane::load(&terms->w[i]), {values[path], unusuals[path], latest[path]});
        }
      }
    }
  }
  for (std::size_t path = 0; path < Lane::width; ++path) values[path] = sum(by_path[path]);
  return in_full + Lane::load(values.data());
}

}  // namespace backbook::company::inline BACKBOOK_ISA
