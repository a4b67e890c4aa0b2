// Which nodes share a lane. A life shock hits the policies that lose from it. The more a lane's nodes
// disagree on those, the more parts its cohorts split into, and each part takes time. So like nodes go
// together. That bears on speed and on rounding alone.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace backbook::company {

/// What mostly decides which policies lose.
struct NodeLikeness {
  double rate_10y;
  double unrealised_gains;  ///< Over the volume.
};

/// Splits the paths into lanes. `nodes` is by path.
std::vector<std::vector<std::uint64_t>> lanes_of_like_nodes(std::span<const NodeLikeness> nodes,
                                                            std::vector<std::uint64_t> paths,
                                                            std::size_t lane_width);

}  // namespace backbook::company
