#include "company/policies/floors.hpp"

#include <algorithm>
#include <span>
#include <tuple>

namespace backbook::company {
namespace {

struct FloorTerm {
  double weight, u, v, w;
};

FloorBlocks::Summary summary_of(std::span<const FloorTerm> terms, double usual_ratio) {
  const auto extent = [&](double FloorTerm::*axis) {
    const auto [low, high] =
        std::minmax_element(terms.begin(), terms.end(),
                            [&](const FloorTerm& a, const FloorTerm& b) { return a.*axis < b.*axis; });
    return std::pair(((*low).*axis + (*high).*axis) / 2, ((*high).*axis - (*low).*axis) / 2);
  };
  FloorBlocks::Summary summary{};
  std::tie(summary.u, summary.u_range) = extent(&FloorTerm::u);
  std::tie(summary.v, summary.v_range) = extent(&FloorTerm::v);
  std::tie(summary.w, summary.w_range) = extent(&FloorTerm::w);
  for (const FloorTerm& term : terms)
    summary.in_full.add(term.weight, Linear<double>{term.u - usual_ratio * term.v, term.v, 1, term.w});
  return summary;
}

/// Halves the terms along the axis on which they differ more, until each part is one block.
void add_blocks(std::span<FloorTerm> terms, FloorBlocks& blocks) {
  constexpr double spread_of_ratio = 0.15;
  const FloorBlocks::Summary all = summary_of(terms, blocks.usual_ratio);
  if (terms.size() <= FloorBlocks::size) {
    blocks.summaries.push_back(all);
    FloorBlocks::Terms& block = blocks.terms.emplace_back();
    for (std::size_t i = 0; i < terms.size(); ++i)
      std::tie(block.weight[i], block.u[i], block.v[i], block.w[i]) =
          std::tie(terms[i].weight, terms[i].u, terms[i].v, terms[i].w);
    return;
  }
  const auto axis =
      all.u_range >= spread_of_ratio * blocks.usual_ratio * all.v_range ? &FloorTerm::u : &FloorTerm::v;
  const std::size_t half = (terms.size() + FloorBlocks::size - 1) / FloorBlocks::size / 2 * FloorBlocks::size;
  std::nth_element(terms.begin(), terms.begin() + static_cast<std::ptrdiff_t>(half), terms.end(),
                   [&](const FloorTerm& a, const FloorTerm& b) { return a.*axis < b.*axis; });
  add_blocks(terms.first(half), blocks);
  add_blocks(terms.subspan(half), blocks);
}

}  // namespace

FloorBlocks::FloorBlocks(const std::vector<Floor<double>>& floors, int years) {
  constexpr double usual_growth = 1.03;  // It bears on speed alone.
  for (int year = 1; year < years; ++year) usual_ratio += power(usual_growth, -year);
  std::vector<FloorTerm> all;
  all.reserve(floors.size());
  for (const auto& [claims, shortfall] : floors)
    all.push_back({claims * shortfall.c, (shortfall.a + usual_ratio * shortfall.b) / shortfall.c,
                   shortfall.b / shortfall.c, shortfall.d / shortfall.c});
  add_blocks(all, *this);
}

double sum_of_blocks(const FloorBlocks& blocks, const Growth<double>& growth) {
  const double unusual = growth.of_premiums - blocks.usual_ratio * growth.of_value;
  double sum = 0;
  for (const FloorBlocks::Terms& terms : blocks.terms) {
    for (std::size_t i = 0; i < FloorBlocks::size; ++i)
      sum += terms.weight[i] * FloorBlocks::shortfall(terms.u[i], terms.v[i], terms.w[i],
                                                      {growth.of_value, unusual, growth.of_latest});
  }
  return sum;
}

}  // namespace backbook::company
