// Paths run in stages, between which the percentile windows narrow, and each stage in rounds, after which all
// that depends on order is taken in by path number. Neither depends on the number of threads.
#include "engine/simulate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/parallel.hpp"
#include "statistics/scan.hpp"

namespace backbook {
namespace {

constexpr std::uint64_t first_stage = 4096, longest_stage = 65536;
constexpr double round_bytes = 16e6, replay_bytes = 64e6;

std::uint64_t blocks_in(std::uint64_t paths) { return (paths + block_size - 1) / block_size; }

std::vector<double> levels_of(const RunSettings& settings) {
  std::vector<double> levels = settings.percentiles;
  for (double& level : levels) level /= 100;
  return levels;
}

/// One row of a block, aligned for the widest register.
struct alignas(64) Row {
  std::array<double, block_size> values;
};

/// The moments of a block's values, and of the means of its antithetic pairs.
struct BlockMoments {
  Moments paths, pairs;
};

Moments moments_of_pairs(const double* values, double shift) {
  double count = 0, sum = 0, squares = 0;
  for (std::size_t path = 0; path < block_size; path += 2) {
    const double a = values[path], b = values[path + 1];
    const double deviation = (std::isnan(a) ? b : std::isnan(b) ? a : (a + b) / 2) - shift;
    if (std::isnan(deviation)) continue;
    count += 1;
    sum += deviation;
    squares += deviation * deviation;
  }
  return Moments::from_sums(count, shift, sum, squares);
}

/// One pass over all paths, following some of the model's series.
class Pass {
 public:
  std::vector<PercentileTracker> trackers;
  std::vector<BlockMoments> moments;

  Pass(const Model& model, const RunSettings& settings, const Execution& execution,
       std::vector<std::size_t> followed, Estimator* estimator, bool thorough)
      : trackers(followed.size(), PercentileTracker(levels_of(settings), thorough)),
        moments(followed.size()),
        model_(model),
        settings_(settings),
        execution_(execution),
        followed_(std::move(followed)),
        estimator_(estimator),
        delivered_(execution.watched),
        threads_(std::min<std::uint64_t>(execution.threads, blocks_in(settings.paths))) {
    const Layout& layout = model.layout();
    for (std::size_t i = 0; estimator != nullptr && i < layout.ingredients; ++i) {
      delivered_.push_back(layout.series.size() + i);
    }
    const std::size_t block_bytes =
        1 + delivered_.size() * sizeof(Row) + followed_.size() * sizeof(BlockMoments);
    round_blocks_ =
        std::min({std::max(static_cast<std::uint64_t>(round_bytes) / block_bytes, 4 * threads_.size()),
                  blocks_in(settings.paths), blocks_in(longest_stage)});
    round_rows_.resize(round_blocks_ * delivered_.size());
    round_moments_.resize(round_blocks_ * followed_.size());
  }

  void run() {
    for (std::uint64_t done = 0; done < settings_.paths;) {
      const std::uint64_t end =
          std::min(settings_.paths, done + std::clamp(done, first_stage, longest_stage));
      for (std::uint64_t block = blocks_in(done); block < blocks_in(end); block += round_blocks_) {
        run_round(block, std::min(round_blocks_, blocks_in(end) - block));
      }
      close_stage();
      done = end;
    }
  }

 private:
  struct Thread {
    std::unique_ptr<Worker> worker;
    std::vector<Row> rows;
    std::vector<Tally> tallies;
  };

  [[nodiscard]] unsigned thread_count() const { return static_cast<unsigned>(threads_.size()); }

  [[nodiscard]] Block block_at(std::uint64_t number, Row* rows) const {
    const std::uint64_t first = number * block_size;
    return {first, std::min<std::uint64_t>(block_size, settings_.paths - first),
            reinterpret_cast<double*>(rows)};
  }

  void run_round(std::uint64_t first_block, std::uint64_t blocks) {
    parallel_for(blocks, thread_count(), [&](std::size_t slot, unsigned thread) {
      if (execution_.interrupt != nullptr && *execution_.interrupt) throw Interrupted();
      run_block(first_block + slot, slot, threads_[thread]);
      if (thread == 0 && execution_.progress) {
        execution_.progress(static_cast<double>(first_block + slot + 1) /
                            static_cast<double>(blocks_in(settings_.paths)));
      }
    });
    for (std::size_t slot = 0; slot < blocks; ++slot) {
      for (std::size_t i = 0; i < followed_.size(); ++i) {
        moments[i].paths.merge(round_moments_[slot * followed_.size() + i].paths);
        moments[i].pairs.merge(round_moments_[slot * followed_.size() + i].pairs);
      }
      Row* rows = round_rows_.data() + slot * delivered_.size();
      if (execution_.watcher) execution_.watcher(block_at(first_block + slot, rows));
      if (estimator_ != nullptr)
        estimator_->add(block_at(first_block + slot, rows + execution_.watched.size()));
    }
  }

  void run_block(std::uint64_t number, std::size_t slot, Thread& thread) {
    if (!thread.worker) {
      thread = {model_.worker(), std::vector<Row>(model_.layout().rows()),
                std::vector<Tally>(followed_.size())};
    }
    const Block block = block_at(number, thread.rows.data());
    thread.worker->run(block);
    for (std::size_t i = 0; i < followed_.size(); ++i) {
      double* values = block.row(followed_[i]);
      std::fill(values + block.count, values + block_size, not_applicable);
      BlockMoments& found = round_moments_[slot * followed_.size() + i];
      found.paths = scan_(values, trackers[i].zones(), thread.tallies[i]);
      if (settings_.sampling.method == SamplingMethod::antithetic)
        found.pairs = moments_of_pairs(values, found.paths.mean);
      check_finite(model_.layout().series[followed_[i]], found.paths, block);
    }
    for (std::size_t i = 0; i < delivered_.size(); ++i)
      round_rows_[slot * delivered_.size() + i] = thread.rows[delivered_[i]];
  }

  static void check_finite(const Series& series, const Moments& found, const Block& block) {
    const bool complete = series.may_be_undefined || found.count == static_cast<double>(block.count);
    if (complete && std::isfinite(found.mean) && std::isfinite(found.squares)) return;
    throw std::runtime_error(fmt::format(
        "{} in year {} is not a finite number on one of the paths {} to {}; the inputs may be too extreme, "
        "and `backbook trace` shows where it starts",
        series.metric, series.year, block.first_path + 1, block.first_path + block.count));
  }

  void close_stage() {
    parallel_for(followed_.size(), thread_count(), [&](std::size_t i, unsigned) {
      Tally stage;
      for (Thread& thread : threads_) {
        if (thread.worker) stage.absorb(thread.tallies[i]);
      }
      trackers[i].add(std::move(stage));
    });
  }

  const Model& model_;
  const RunSettings& settings_;
  const Execution& execution_;
  std::vector<std::size_t> followed_;
  Estimator* estimator_;
  std::vector<std::size_t> delivered_;  ///< The rows that the watcher and the estimator see.
  std::vector<Thread> threads_;
  std::uint64_t round_blocks_;
  std::vector<Row> round_rows_;
  std::vector<BlockMoments> round_moments_;
  Moments (*scan_)(const double*, const Zones&,
                   Tally&) = with_isa([](auto isa) { return &scan_block<isa.value>; });
};

/// Runs the paths again, keeping every value of the series whose percentiles left their windows.
void replay(const Model& model, const RunSettings& settings, const Execution& execution,
            const std::vector<std::size_t>& missed, Results& results) {
  const auto at_once =
      static_cast<std::size_t>(1 + replay_bytes / (16 * static_cast<double>(settings.paths)));
  const Execution unwatched{execution.threads, execution.interrupt, execution.progress};
  for (std::size_t first = 0; first < missed.size(); first += at_once) {
    const std::span part = std::span(missed).subspan(first, std::min(at_once, missed.size() - first));
    Pass pass(model, settings, unwatched, {part.begin(), part.end()}, nullptr, true);
    pass.run();
    for (std::size_t i = 0; i < part.size(); ++i)
      results.rows[part[i]].percentiles = *pass.trackers[i].percentiles();
  }
}

void add_figures(const Layout& layout, const RunSettings& settings, const Estimator& estimator,
                 Results& results) {
  std::array<bool, Sampling::groups> used{};
  for (std::uint64_t path = 0; path < std::min<std::uint64_t>(results.paths, Sampling::groups * block_size);
       ++path) {
    used[settings.sampling.group_of(path)] = true;
  }
  const auto groups = static_cast<double>(std::count(used.begin(), used.end(), true));
  std::vector<Moments> without_one(layout.figures.size());
  for (std::size_t group = 0; group < used.size() && groups > 1; ++group) {
    if (!used[group]) continue;
    const std::vector<double> figures = estimator.figures(group);
    for (std::size_t i = 0; i < without_one.size(); ++i) without_one[i].add(figures.at(i));
  }
  const std::vector<double> figures = estimator.figures(std::nullopt);
  for (std::size_t i = 0; i < without_one.size(); ++i) {
    Statistic& row = results.rows.emplace_back(Statistic{layout.figures[i]});
    if (std::isnan(figures.at(i)) && row.series.may_be_undefined) continue;
    if (!std::isfinite(figures[i])) throw std::runtime_error(row.series.metric + " is not a finite number");
    row.count = results.paths;
    row.mean = figures[i];
    if (groups > 1 || results.paths == 1)
      row.std_error = std::sqrt(without_one[i].squares * (groups - 1) / groups);
  }
}

}  // namespace

void check_memory(const Model& model, const RunSettings& settings, unsigned threads) {
  const Layout& layout = model.layout();
  const auto workers = static_cast<double>(std::min<std::uint64_t>(threads, blocks_in(settings.paths)));
  const double needed =
      workers * (model.worker_bytes() + static_cast<double>(layout.rows() * sizeof(Row))) +
      static_cast<double>(layout.series.size()) *
          PercentileTracker::bytes_needed(levels_of(settings), static_cast<double>(settings.paths));
  if (needed <= usable_memory()) return;
  throw InputError(fmt::format(
      "the run needs about {} MB of memory, past the limit of {} MB here; use fewer threads, years or "
      "percentiles, a smaller book, or less output",
      grouped(needed / 1e6), grouped(usable_memory() / 1e6)));
}

Results simulate(const Model& model, const RunSettings& settings, const Execution& execution) {
  check_memory(model, settings, execution.threads);
  const Layout& layout = model.layout();
  const std::unique_ptr<Estimator> estimator = model.estimator();
  Results results{settings.paths, settings.percentiles};
  std::vector<std::size_t> missed;
  {
    std::vector<std::size_t> all(layout.series.size());
    std::iota(all.begin(), all.end(), 0);
    Pass pass(model, settings, execution, all, estimator.get(), false);
    pass.run();
    for (const std::size_t i : all) {
      const BlockMoments& moments = pass.moments[i];
      Statistic& row = results.rows.emplace_back(
          Statistic{layout.series[i], static_cast<std::uint64_t>(moments.paths.count)});
      if (row.count == 0) continue;
      row.mean = moments.paths.mean;
      row.std_error = (moments.pairs.count > 0 ? moments.pairs : moments.paths).standard_error();
      if (std::optional<std::vector<double>> found = pass.trackers[i].percentiles()) {
        row.percentiles = std::move(*found);
      } else {
        missed.push_back(i);
      }
    }
  }
  replay(model, settings, execution, missed, results);
  if (estimator) add_figures(layout, settings, *estimator, results);
  return results;
}

}  // namespace backbook
