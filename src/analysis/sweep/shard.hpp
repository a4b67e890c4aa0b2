// The part of a sweep that --shard names.
#pragma once

#include <cstddef>
#include <string>

namespace backbook::analysis {

/// One of `count` runs of neighbouring points, so that the shards' rows follow one another in sweep.csv.
struct Shard {
  std::size_t number = 1, count = 1;

  /// Reads I/N.
  static Shard parse(const std::string& text);
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::size_t begin(std::size_t points) const { return points * (number - 1) / count; }
  [[nodiscard]] std::size_t end(std::size_t points) const { return points * number / count; }
};

}  // namespace backbook::analysis
