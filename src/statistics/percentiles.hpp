// Percentiles of a stream in constant memory.
//
// After each stage of paths, the sample so far confines each wanted percentile to a narrow window of values.
// Later values outside the windows are only counted; those inside become knots, whose ranks are thus known
// exactly. From `exact_up_to` values on, no more knots are added, and the answer is read between two of them.
// Because ranks are counted and never estimated, every answer is verified against `rank_tolerance`.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "statistics/knots.hpp"

namespace backbook {

/// How a stage's values are sorted out. Zone i runs from cuts[i - 1] up to, but not including, cuts[i].
struct Zones {
  std::vector<double> cuts;
  std::vector<std::uint8_t> kept{1};  ///< By zone: whether its values are kept, or only counted.
};

/// What one thread saw of one series during a stage.
struct Tally {
  std::uint64_t count = 0;
  std::vector<std::uint64_t> below;  ///< By cut.
  std::vector<double> kept;

  /// Moves all of `other` into this tally.
  void absorb(Tally& other);
};

struct StageEnd {
  double share_left;  ///< Of all paths.
  bool is_whole;      ///< Otherwise more parts of the stage follow.
};

class PercentileTracker {
 public:
  static constexpr std::uint64_t exact_up_to = 65536;
  static constexpr double rank_tolerance = 2e-4;

  /// `levels` are shares from 0 to 1. A `thorough` tracker keeps every value, and so never fails.
  explicit PercentileTracker(const std::vector<double>& levels, bool thorough = false);

  [[nodiscard]] const Zones& zones() const { return zones_; }

  /// Takes in a stage or a part of one, tallied under the present zones, and then narrows them.
  void add(Tally stage, const StageEnd& end);

  /// Interpolated between order statistics, as in NumPy. Nothing if a percentile has left its window, which
  /// takes a sample whose early values are unlike its later ones. An empty sample gives an empty list.
  [[nodiscard]] std::optional<std::vector<double>> percentiles() const;

  /// An upper estimate of the memory that a tracker and its tallies take for a sample of this size.
  static double bytes_needed(const std::vector<double>& levels, double count);

 private:
  struct Window {
    double level;
    double low = -std::numeric_limits<double>::infinity(), high = std::numeric_limits<double>::infinity();
  };

  /// `stage.kept` is sorted, and padded with infinities.
  void merge(const Tally& stage, double share_left);
  void keep_windows_of(std::span<const Knot> all, double share_left);
  void add_zones(std::span<const Knot> knots, double low, double high);
  [[nodiscard]] std::optional<double> order_statistic(std::span<const Knot> knots, std::uint64_t rank) const;

  std::vector<Window> windows_;
  PackedKnots knots_;
  Zones zones_;
  std::uint64_t count_ = 0;
  bool thorough_, adds_knots_ = true;
};

}  // namespace backbook
