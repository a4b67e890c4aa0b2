// The statistics of the series that a pass follows. Each series is kept by one rank, so that the ranks share
// the merging and sorting as well as the paths. All ranks must make the same calls.
#pragma once

#include <span>
#include <vector>

#include "engine/mean_tracker.hpp"
#include "engine/ranks.hpp"
#include "engine/results.hpp"
#include "engine/run_settings.hpp"
#include "statistics/percentiles.hpp"

namespace backbook {

class SeriesStatistics {
 public:
  SeriesStatistics(std::size_t series, const RunSettings& settings, bool thorough, const Ranks& ranks,
                   unsigned threads);

  /// How the present stage's values of a series are to be tallied.
  [[nodiscard]] const Zones& zones(std::size_t series) const { return zones_[series]; }

  /// Takes in a round, of which each rank has run a stretch of blocks, in order of rank. `moments` are this
  /// rank's, by block and then by series.
  void add_round(std::span<const BlockMoments> moments);

  /// Takes in and empties this rank's tallies, by thread and then by series.
  void add_stage(std::vector<std::vector<Tally>>& tallies, const StageEnd& end);

  /// Every series' row, unnamed. One whose percentiles left their windows has none.
  [[nodiscard]] std::vector<Statistic> rows() const;

 private:
  /// A rank keeps the series from its own first up to the next rank's.
  [[nodiscard]] std::size_t first_of(std::size_t rank) const { return zones_.size() * rank / ranks_.count(); }
  [[nodiscard]] std::size_t kept_by(std::size_t rank) const { return first_of(rank + 1) - first_of(rank); }

  void merge_blocks(std::span<const BlockMoments> moments);
  [[nodiscard]] std::vector<std::vector<Tally>> send_to_keepers(
      std::vector<std::vector<Tally>>& tallies) const;
  void share_zones();

  const Ranks& ranks_;
  unsigned threads_;
  std::uint64_t blocks_merged_ = 0;
  std::vector<Zones> zones_;                    ///< Of every series.
  std::vector<MeanTracker> means_;              ///< Of this rank's.
  std::vector<PercentileTracker> percentiles_;  ///< Of this rank's.
};

}  // namespace backbook
