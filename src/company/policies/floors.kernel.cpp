#include <bit>

#include "company/policies/book.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// A block that a path cuts through is summed for that path alone, with its terms side by side in a lane.
[[gnu::flatten, gnu::noinline]] Lane sum_of_blocks(const FloorBlocks& blocks, const Growth<Lane>& growth) {
  const Lane value = growth.of_value, unusual = growth.of_premiums - blocks.usual_ratio * value,
             size = abs(unusual);
  std::array<double, Lane::width> values{}, unusuals{};
  value.store(values.data());
  unusual.store(unusuals.data());
  std::array<Lane, Lane::width> by_path;
  by_path.fill(0.0);
  Lane in_full = 0.0;
  for (std::size_t b = 0; b < blocks.summaries.size(); ++b) {
    const FloorBlocks::Summary& block = blocks.summaries[b];
    const Lane middle = 1.0 + block.u * value + block.v * unusual,
               range = block.u_range * value + block.v_range * size;
    in_full += select(middle >= range, block.in_full.at(growth), 0.0);
    const FloorBlocks::Terms& terms = blocks.terms[b];
    for (std::uint64_t cutting = bitmask(abs(middle) < range); cutting != 0; cutting &= cutting - 1) {
      const auto path = static_cast<std::size_t>(std::countr_zero(cutting));
      Lane& total = by_path[path];
      unrolled<FloorBlocks::size / Lane::width>([&](std::size_t part) {
        const std::size_t i = part * Lane::width;
        total +=
            Lane::load(&terms.weight[i]) *
            max(1.0 + Lane::load(&terms.u[i]) * values[path] + Lane::load(&terms.v[i]) * unusuals[path], 0.0);
      });
    }
  }
  for (std::size_t path = 0; path < Lane::width; ++path) values[path] = sum(by_path[path]);
  return in_full + Lane::load(values.data());
}

}  // namespace backbook::company::inline BACKBOOK_ISA
