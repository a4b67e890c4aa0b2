#include "engine/pass.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <chrono>
#include <cmath>

#include "engine/message.hpp"
#include "engine/parallel.hpp"
#include "statistics/scan.hpp"

namespace backbook {
namespace {

constexpr std::uint64_t first_stage = 4096 / block_size, longest_stage = 65536 / block_size;  // In blocks.
/// A stage of many series is taken in parts of about so many values, to keep few of them waiting.
constexpr std::uint64_t part_values = 1 << 25;
constexpr std::size_t round_bytes = 4'000'000;
/// A block that is filled faster than this is not worth its room in the journal.
constexpr double most_kept_bytes_a_second = 10e6;

void check_finite(const Series& series, const Moments& found, const Block& block) {
  const bool complete = series.may_be_undefined || found.count == static_cast<double>(block.count);
  if (complete && std::isfinite(found.mean) && std::isfinite(found.squares)) return;
  throw std::runtime_error(fmt::format(
      "{} in year {} is not a finite number on one of the paths {} to {}; the inputs may be too extreme, "
      "and `backbook trace` shows where it starts",
      series.metric, series.year, block.first_path + 1, block.first_path + block.count));
}

std::vector<std::size_t> count_threads(const Ranks& ranks, std::size_t own_threads) {
  std::vector<std::size_t> before{0};
  for (const std::string& threads : ranks.gather(std::to_string(own_threads)))
    before.push_back(before.back() + std::stoul(threads));
  return before;
}

}  // namespace

Pass::Pass(const Model& model, const RunSettings& settings, const Execution& execution,
           std::vector<std::size_t> followed, Estimator* estimator, bool thorough)
    : model_(model),
      settings_(settings),
      execution_(execution),
      ranks_(execution.spread ? job_ranks() : one_process()),
      on_record_(execution.journal, settings.paths),
      followed_(std::move(followed)),
      estimator_(estimator),
      delivered_(execution.watched),
      threads_(
          std::max<std::uint64_t>(1, std::min<std::uint64_t>(execution.threads, blocks_in(settings.paths)))),
      tallies_(threads_.size()),
      threads_before_(count_threads(ranks_, threads_.size())),
      statistics_(followed_.size(), settings, thorough, ranks_, static_cast<unsigned>(threads_.size())),
      scan_(with_isa([](auto isa) { return &scan_block<isa.value>; })) {
  const Layout& layout = model.layout();
  for (std::size_t i = 0; estimator != nullptr && i < layout.ingredients; ++i)
    delivered_.push_back(layout.series.size() + i);
  const std::size_t block_bytes =
      1 + delivered_.size() * sizeof(Row) + followed_.size() * sizeof(BlockMoments);
  const std::size_t all_threads = threads_before_.back();
  round_blocks_ = all_threads * std::max<std::size_t>(round_bytes / block_bytes / all_threads, 4);
}

std::vector<Statistic> Pass::run() && {
  const std::uint64_t blocks = blocks_in(settings_.paths),
                      part_blocks = std::max(
                          first_stage, std::bit_floor(part_values / block_size / (followed_.size() + 1)));
  for (std::uint64_t done = 0, end = 0; done < blocks; done = end) {
    end = std::min(blocks, done + std::clamp(done, first_stage, longest_stage));
    for (std::uint64_t first = done; first < end; first += part_blocks) {
      const std::uint64_t part_end = std::min(end, first + part_blocks);
      for (std::uint64_t block = first; block < part_end; block += round_blocks_)
        run_round(block, std::min(round_blocks_, part_end - block));
      statistics_.add_stage(
          tallies_, {1 - static_cast<double>(part_end) / static_cast<double>(blocks), part_end == end});
    }
  }
  std::vector<Statistic> rows = statistics_.rows();
  for (std::size_t i = 0; i < followed_.size(); ++i) rows.at(i).series = model_.layout().series[followed_[i]];
  return rows;
}

Block Pass::block_at(std::uint64_t number, Row* rows) const {
  const std::uint64_t first = number * block_size;
  return {first, std::min<std::uint64_t>(block_size, settings_.paths - first),
          reinterpret_cast<double*>(rows)};
}

/// Each rank runs a stretch of the round's blocks, in proportion to its threads.
std::size_t Pass::first_slot_of(std::size_t rank, std::size_t blocks) const {
  return blocks * threads_before_[rank] / threads_before_.back();
}

void Pass::run_round(std::uint64_t first_block, std::size_t blocks) {
  const std::size_t first_slot = first_slot_of(ranks_.own(), blocks);
  const std::size_t own_blocks = first_slot_of(ranks_.own() + 1, blocks) - first_slot;
  round_rows_.resize(blocks * delivered_.size());
  round_moments_.resize(own_blocks * followed_.size());
  const auto rows_of = [&](std::size_t slot) { return round_rows_.data() + slot * delivered_.size(); };

  parallel_for(own_blocks, static_cast<unsigned>(threads_.size()), [&](std::size_t i, unsigned thread) {
    stop_if_set(execution_.interrupt);
    run_block(first_block + first_slot + i, thread, round_moments_.data() + i * followed_.size(),
              rows_of(first_slot + i));
    if (thread == 0 && execution_.progress) {
      const std::uint64_t blocks_done = first_block + (i + 1) * blocks / own_blocks;
      execution_.progress(static_cast<double>(blocks_done) / static_cast<double>(blocks_in(settings_.paths)));
    }
  });
  statistics_.add_round(round_moments_);
  if (ranks_.count() > 1 && !delivered_.empty()) share_delivered_rows(blocks);
  for (std::size_t slot = 0; slot < blocks; ++slot) {
    if (execution_.watcher) execution_.watcher(block_at(first_block + slot, rows_of(slot)));
    if (estimator_ != nullptr)
      estimator_->add(block_at(first_block + slot, rows_of(slot) + execution_.watched.size()));
  }
}

void Pass::fill_block(std::uint64_t number, Thread& own) const {
  const std::span rows(own.rows);
  if (const std::optional<std::string> earlier = on_record_.find(number)) {
    std::string_view message = *earlier;
    return unpack_array(message, rows);
  }
  const auto start = std::chrono::steady_clock::now();
  own.worker->run(block_at(number, rows.data()));
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  if (static_cast<double>(rows.size_bytes()) < most_kept_bytes_a_second * taken.count())
    on_record_.add(number, {reinterpret_cast<const char*>(rows.data()), rows.size_bytes()});
}

void Pass::run_block(std::uint64_t number, unsigned thread, BlockMoments* moments, Row* delivered) {
  const Layout& layout = model_.layout();
  Thread& own = threads_[thread];
  if (!own.worker) {
    own = {model_.worker(), std::vector<Row>(layout.rows())};
    tallies_[thread].resize(followed_.size());
  }
  fill_block(number, own);
  const Block block = block_at(number, own.rows.data());
  for (std::size_t i = 0; i < followed_.size(); ++i) {
    double* values = block.row(followed_[i]);
    std::fill(values + block.count, values + block_size, not_applicable);
    moments[i].paths = scan_(values, statistics_.zones(i), tallies_[thread][i]);
    if (settings_.sampling.method == SamplingMethod::antithetic)
      moments[i].pairs = moments_of_pairs(values, moments[i].paths.mean);
    check_finite(layout.series[followed_[i]], moments[i].paths, block);
  }
  for (std::size_t i = 0; i < delivered_.size(); ++i) delivered[i] = own.rows[delivered_[i]];
}

void Pass::share_delivered_rows(std::size_t blocks) {
  const auto rows_from = [&](std::size_t rank) {
    const std::size_t first = first_slot_of(rank, blocks), end = first_slot_of(rank + 1, blocks);
    return std::span(round_rows_).subspan(first * delivered_.size(), (end - first) * delivered_.size());
  };
  std::string own;
  pack_array(own, rows_from(ranks_.own()));
  std::size_t rank = 0;
  for (std::string_view message : ranks_.gather(std::move(own))) unpack_array(message, rows_from(rank++));
}

}  // namespace backbook
