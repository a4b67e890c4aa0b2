// One pass over the paths, following some of a model's series.
//
// Paths run in stages, between which the percentile windows narrow, and each stage in rounds, after which all
// that depends on order is taken in by path number. So results do not depend on the threads or the ranks.
#pragma once

#include "engine/journal.hpp"
#include "engine/series_statistics.hpp"
#include "engine/simulate.hpp"

namespace backbook {

class Pass {
 public:
  /// A `thorough` pass keeps every value of its series. The arguments must outlive the pass.
  Pass(const Model& model, const RunSettings& settings, const Execution& execution,
       std::vector<std::size_t> followed, Estimator* estimator, bool thorough);

  /// A row for each series followed. One whose percentiles left their windows has none.
  std::vector<Statistic> run() &&;

 private:
  /// One row of a block, aligned for the widest register.
  struct alignas(64) Row {
    std::array<double, block_size> values;
  };
  struct Thread {
    std::unique_ptr<Worker> worker;
    std::vector<Row> rows;
  };

  [[nodiscard]] Block block_at(std::uint64_t number, Row* rows) const;
  [[nodiscard]] std::size_t first_slot_of(std::size_t rank, std::size_t blocks) const;
  void run_round(std::uint64_t first_block, std::size_t blocks);
  void fill_block(std::uint64_t number, Thread& own) const;
  void run_block(std::uint64_t number, unsigned thread, BlockMoments* moments, Row* delivered);
  void share_delivered_rows(std::size_t blocks);

  const Model& model_;
  const RunSettings& settings_;
  const Execution& execution_;
  const Ranks& ranks_;
  Journal::Call on_record_;
  std::vector<std::size_t> followed_;
  Estimator* estimator_;
  std::vector<std::size_t> delivered_;  ///< The rows that the watcher and the estimator see.
  std::vector<Thread> threads_;
  std::vector<std::vector<Tally>> tallies_;  ///< By thread, then by series.
  std::vector<std::size_t> threads_before_;  ///< By rank, and then the total.
  SeriesStatistics statistics_;
  std::uint64_t round_blocks_ = 0;
  std::vector<Row> round_rows_;
  std::vector<BlockMoments> round_moments_;
  Moments (*scan_)(const double*, const Zones&, Tally&);
};

}  // namespace backbook
