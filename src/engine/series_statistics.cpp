#include "engine/series_statistics.hpp"

#include "engine/message.hpp"
#include "engine/parallel.hpp"

namespace backbook {
namespace {

Tally take_from_all(std::vector<std::vector<Tally>>& tallies, std::size_t series) {
  Tally all;
  for (std::vector<Tally>& part : tallies) {
    if (!part.empty()) all.absorb(part[series]);
  }
  return all;
}

void pack_row(std::string& message, const MeanTracker& tracker, const std::vector<double>& percentiles) {
  const Moments& moments = tracker.moments();
  pack(message, static_cast<std::uint64_t>(moments.count));
  pack(message, moments.count > 0 ? moments.mean : not_applicable);
  pack(message, moments.count > 0 ? tracker.standard_error() : not_applicable);
  pack(message, percentiles);
}

std::vector<Statistic> unpack_rows(const std::vector<std::string>& messages) {
  std::vector<Statistic> rows;
  for (std::string_view message : messages) {
    while (!message.empty()) {
      Statistic& row = rows.emplace_back();
      unpack(message, row.count);
      unpack(message, row.mean);
      unpack(message, row.std_error);
      unpack(message, row.percentiles);
    }
  }
  return rows;
}

}  // namespace

SeriesStatistics::SeriesStatistics(std::size_t series, const RunSettings& settings, bool thorough,
                                   const Ranks& ranks, unsigned threads)
    : ranks_(ranks),
      threads_(threads),
      zones_(series),
      means_(kept_by(ranks.own()), MeanTracker(settings.sampling)),
      percentiles_(kept_by(ranks.own()), PercentileTracker(settings.levels(), thorough)) {}

void SeriesStatistics::add_round(std::span<const BlockMoments> moments) {
  if (ranks_.count() == 1) return merge_blocks(moments);
  std::vector<std::string> messages(ranks_.count());
  for (std::size_t rank = 0; rank < ranks_.count(); ++rank) {
    for (std::size_t block = 0; block < moments.size(); block += zones_.size())
      pack_array(messages[rank], moments.subspan(block + first_of(rank), kept_by(rank)));
  }
  std::vector<BlockMoments> received;
  for (std::string_view message : ranks_.exchange(std::move(messages))) {
    const std::size_t before = received.size();
    received.resize(before + message.size() / sizeof(BlockMoments));
    unpack_array(message, std::span(received).subspan(before));
  }
  merge_blocks(received);
}

/// `moments` are those of this rank's series.
void SeriesStatistics::merge_blocks(std::span<const BlockMoments> moments) {
  if (means_.empty()) return;
  constexpr std::size_t series_at_once = 32;
  const std::size_t series = means_.size(), blocks = moments.size() / series;
  parallel_for((series + series_at_once - 1) / series_at_once, threads_, [&](std::size_t part, unsigned) {
    const std::size_t first = part * series_at_once, end = std::min(first + series_at_once, series);
    for (std::size_t block = 0; block < blocks; ++block) {
      for (std::size_t i = first; i < end; ++i)
        means_[i].add(blocks_merged_ + block, moments[block * series + i]);
    }
  });
  blocks_merged_ += blocks;
}

void SeriesStatistics::add_stage(std::vector<std::vector<Tally>>& tallies, const StageEnd& end) {
  std::vector<std::vector<Tally>> received;
  if (ranks_.count() > 1) received = send_to_keepers(tallies);
  parallel_for(percentiles_.size(), threads_, [&](std::size_t i, unsigned) {
    percentiles_[i].add(take_from_all(ranks_.count() > 1 ? received : tallies, i), end);
  });
  share_zones();
}

/// Returns the tallies of this rank's series, by rank.
std::vector<std::vector<Tally>> SeriesStatistics::send_to_keepers(
    std::vector<std::vector<Tally>>& tallies) const {
  std::vector<std::string> messages(ranks_.count());
  for (std::size_t rank = 0; rank < ranks_.count(); ++rank) {
    for (std::size_t series = first_of(rank); series < first_of(rank + 1); ++series) {
      const Tally tally = take_from_all(tallies, series);
      pack(messages[rank], tally.count);
      pack(messages[rank], tally.below);
      pack(messages[rank], tally.kept);
    }
  }
  std::vector<std::vector<Tally>> received;
  for (std::string_view message : ranks_.exchange(std::move(messages))) {
    for (Tally& tally : received.emplace_back(percentiles_.size())) {
      unpack(message, tally.count);
      unpack(message, tally.below);
      unpack(message, tally.kept);
    }
  }
  return received;
}

void SeriesStatistics::share_zones() {
  std::string own;
  for (const PercentileTracker& tracker : percentiles_) {
    pack(own, tracker.zones().cuts);
    pack(own, tracker.zones().kept);
  }
  std::size_t series = 0;
  for (std::string_view message : ranks_.gather(std::move(own))) {
    for (; !message.empty(); ++series) {
      unpack(message, zones_.at(series).cuts);
      unpack(message, zones_.at(series).kept);
    }
  }
}

std::vector<Statistic> SeriesStatistics::rows() const {
  std::string own;
  for (std::size_t i = 0; i < means_.size(); ++i)
    pack_row(own, means_[i], percentiles_[i].percentiles().value_or(std::vector<double>{}));
  return unpack_rows(ranks_.gather(std::move(own)));
}

}  // namespace backbook
