#include "company/nested/like_nodes.hpp"

#include <algorithm>
#include <cmath>
#include <compare>

namespace backbook::company {

/// It sorts the nodes by their gains into as many bands as a band has lanes, and each band by the rate.
std::vector<std::vector<std::uint64_t>> lanes_of_like_nodes(std::span<const NodeLikeness> nodes,
                                                            std::vector<std::uint64_t> paths,
                                                            std::size_t lane_width) {
  const auto sort_by = [&](std::span<std::uint64_t> part, double NodeLikeness::*figure) {
    std::stable_sort(part.begin(), part.end(), [&](std::uint64_t a, std::uint64_t b) {
      return std::is_lt(std::strong_order(nodes[a].*figure, nodes[b].*figure));
    });
  };
  const auto part_from = [&](std::size_t start, std::size_t size) {
    return std::span(paths).subspan(start, std::min(size, paths.size() - start));
  };
  sort_by(paths, &NodeLikeness::unrealised_gains);
  const double lane_count = static_cast<double>(paths.size()) / static_cast<double>(lane_width);
  const std::size_t band = lane_width * static_cast<std::size_t>(std::ceil(std::sqrt(lane_count)));
  for (std::size_t start = 0; start < paths.size(); start += band)
    sort_by(part_from(start, band), &NodeLikeness::rate_10y);
  std::vector<std::vector<std::uint64_t>> lanes;
  for (std::size_t start = 0; start < paths.size(); start += lane_width) {
    const std::span lane = part_from(start, lane_width);
    lanes.emplace_back(lane.begin(), lane.end());
  }
  return lanes;
}

}  // namespace backbook::company
