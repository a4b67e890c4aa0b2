#include "company/nested/like_nodes.hpp"

#include <gmock/gmock.h>

#include <limits>
#include <numeric>

namespace backbook::company {
namespace {

/// Four kinds of node take turns, so each lane of consecutive paths would have one of each.
TEST(LikeNodes, ShareALane) {
  std::vector<NodeLikeness> nodes;
  nodes.reserve(16);
  for (int path = 0; path < 16; ++path)
    nodes.push_back({path % 2 == 0 ? 0.01 : 0.05, path % 4 < 2 ? -0.1 : 0.1});
  const std::vector<std::vector<std::uint64_t>> by_kind{
      {0, 4, 8, 12}, {1, 5, 9, 13}, {2, 6, 10, 14}, {3, 7, 11, 15}};
  std::vector<std::uint64_t> all(16);
  std::iota(all.begin(), all.end(), 0);
  EXPECT_EQ(lanes_of_like_nodes(nodes, all, 4), by_kind);
}

TEST(LikeNodes, EachPathIsInOneLane) {
  std::vector<NodeLikeness> nodes;
  nodes.reserve(40);
  for (int path = 0; path < 40; ++path)
    nodes.push_back(
        {path * 7 % 11 / 100.0, path % 5 == 0 ? std::numeric_limits<double>::quiet_NaN() : path % 3});
  for (const std::uint64_t end : {3, 4, 11, 40}) {
    std::vector<std::uint64_t> found, all(end - 3);
    std::iota(all.begin(), all.end(), 3);
    for (const std::vector<std::uint64_t>& lane : lanes_of_like_nodes(nodes, all, 8)) {
      EXPECT_THAT(lane.size(), testing::AllOf(testing::Ge(1U), testing::Le(8U)));
      found.insert(found.end(), lane.begin(), lane.end());
    }
    EXPECT_THAT(found, testing::UnorderedElementsAreArray(all));
  }
}

}  // namespace
}  // namespace backbook::company
