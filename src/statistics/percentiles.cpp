#include "statistics/percentiles.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <cmath>

namespace backbook {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// How many ranks a percentile of the whole stream may lie from its place among the first `count` values:
/// 6.5 standard deviations, and more in the far tails, where the binomial law is skewed.
/// The less of the stream is left, the less it can move.
double rank_margin(double level, double count, double share_left = 1) {
  return 6.5 * std::sqrt(count * level * (1 - level) * share_left) + 20;
}

double just_above(double value) { return std::nextafter(value, unbounded); }

/// Sorts them, and appends infinities, which end the merge.
void sort_and_pad(std::vector<double>& values) {
  thread_local const hwy::Sorter sort;
  // The padding must come first: on two-valued data Highway 1.0.3 reads and writes back a vector's worth
  // past the end, which would race with whoever owns that memory.
  constexpr std::size_t padding = 32;
  const std::size_t count = values.size();
  values.resize(count + padding, unbounded);
  sort(values.data(), count, hwy::SortAscending());
  // That version may also take values that differ by less than 2e-16 for equal.
  if (!std::is_sorted(values.begin(), values.end())) std::sort(values.begin(), values.end());
}

}  // namespace

void Tally::absorb(Tally& other) {
  count += other.count;
  below.resize(std::max(below.size(), other.below.size()));
  for (std::size_t cut = 0; cut < other.below.size(); ++cut) below[cut] += other.below[cut];
  if (kept.empty()) kept.swap(other.kept);
  kept.insert(kept.end(), other.kept.begin(), other.kept.end());
  other = {};
}

PercentileTracker::PercentileTracker(const std::vector<double>& levels, bool thorough) : thorough_(thorough) {
  for (const double level : levels) windows_.push_back({level});
}

void PercentileTracker::add(Tally stage, const StageEnd& end) {
  if (stage.count > 0) {
    sort_and_pad(stage.kept);
    merge(stage, end.share_left);
  }
  if (end.is_whole) adds_knots_ = thorough_ || count_ < exact_up_to;
}

[[gnu::flatten]] void PercentileTracker::merge(const Tally& stage, double share_left) {
  const bool adds_knots = adds_knots_;
  thread_local std::vector<Knot> unpacked, merged;
  if (const std::size_t room = knots_.size() + stage.kept.size(); merged.size() < room) {
    unpacked.resize(room);
    merged.resize(room);
  }
  const auto seen = static_cast<std::uint32_t>(count_);
  knots_.unpack(unpacked.data());
  unpacked[knots_.size()] = {unbounded, seen, seen};
  const Knot *old = unpacked.data(), *smallest = old, *past_all = old + knots_.size();
  Knot* next = merged.data();
  auto fresh = stage.kept.cbegin();
  for (std::size_t zone = 0; zone < zones_.kept.size(); ++zone) {
    const bool last = zone == zones_.cuts.size();
    double end = unbounded;
    if (!last) end = zones_.cuts[zone];
    const auto before = static_cast<std::uint32_t>(zone == 0 ? 0 : stage.below[zone - 1]);
    const auto in_zone = static_cast<std::uint32_t>(last ? stage.count : stage.below[zone]) - before;
    if (zones_.kept[zone] == 0) {
      // Such a zone holds at most one knot, and then no other value.
      if (old->value >= end) continue;
      *next++ = {old->value, old->below + before, old->up_to + before + in_zone};
      ++old;
      continue;
    }
    const auto first = fresh;
    const auto rank = [&] { return before + static_cast<std::uint32_t>(fresh - first); };
    // The first stage has nothing to merge with, and its steps need not wait for a comparison.
    while (seen == 0 && *fresh < end) {
      const double value = *fresh;
      const std::uint32_t below = rank();
      while (*++fresh == value) continue;
      *next++ = {value, below, rank()};
    }
    // No branch asks which of the two comes first, as no processor could predict it. A new smallest or
    // largest value always becomes a knot, so that the extremes stay exact.
    for (double value = 0; (value = std::min(old->value, *fresh)) < end;) {
      const bool is_old = old->value <= *fresh;
      const std::uint32_t below = old->below + rank();
      fresh += *fresh <= old->value ? 1 : 0;
      while (*fresh == value) ++fresh;
      *next = {value, below, old->below + (old->up_to - old->below) * is_old + rank()};
      next += (adds_knots | is_old | (old == smallest) | (old == past_all)) ? 1 : 0;
      old += is_old ? 1 : 0;
    }
  }
  count_ += stage.count;
  const std::span<const Knot> all(merged.data(), next);
  if (thorough_) {
    knots_.assign({&all, 1});
  } else {
    keep_windows_of(all, share_left);
  }
}

void PercentileTracker::keep_windows_of(std::span<const Knot> all, double share_left) {
  const auto count = static_cast<double>(count_);
  std::vector<std::pair<double, double>> spans;
  for (Window& window : windows_) {
    const double rank = window.level * (count - 1), margin = rank_margin(window.level, count, share_left);
    const auto after = std::partition_point(all.begin(), all.end(),
                                            [&](const Knot& knot) { return knot.below <= rank - margin; });
    const auto top = std::partition_point(all.begin(), all.end(),
                                          [&](const Knot& knot) { return knot.up_to <= rank + 1 + margin; });
    if (after != all.begin()) window.low = std::clamp(std::prev(after)->value, window.low, window.high);
    if (top != all.end()) window.high = std::clamp(top->value, window.low, window.high);
    spans.emplace_back(window.low, window.high);
  }
  std::sort(spans.begin(), spans.end());

  zones_ = {{}, {0}};
  std::vector<std::span<const Knot>> kept;
  for (std::size_t i = 0; i < spans.size();) {
    auto [low, high] = spans[i];
    for (; i < spans.size() && spans[i].first <= high; ++i) high = std::max(high, spans[i].second);
    const auto by_value = [](const Knot& a, const Knot& b) { return a.value < b.value; };
    const auto first = std::lower_bound(all.begin(), all.end(), Knot{low}, by_value);
    const auto end = std::upper_bound(first, all.end(), Knot{high}, by_value);
    add_zones(kept.emplace_back(first, end), low, high);
  }
  knots_.assign(kept);
}

void PercentileTracker::add_zones(std::span<const Knot> knots, double low, double high) {
  const auto start_zone = [this](double from, bool kept) {
    if (from == unbounded) return;
    if (from != -unbounded && (zones_.cuts.empty() || zones_.cuts.back() < from)) {
      zones_.cuts.push_back(from);
      zones_.kept.emplace_back();
    }
    zones_.kept.back() = kept ? 1 : 0;
  };
  start_zone(low, true);
  // A value that many paths share gets a zone of its own, in which counting it is enough.
  for (const Knot& knot : knots) {
    if (knot.up_to - knot.below <= count_ / 64 + 1) continue;
    start_zone(knot.value, false);
    start_zone(just_above(knot.value), true);
  }
  start_zone(just_above(high), false);
}

std::optional<double> PercentileTracker::order_statistic(std::span<const Knot> knots,
                                                         std::uint64_t rank) const {
  const auto next = std::partition_point(knots.begin(), knots.end(),
                                         [rank](const Knot& knot) { return knot.up_to <= rank; });
  if (next != knots.end() && next->below <= rank) return next->value;
  if (count_ <= exact_up_to || next == knots.begin() || next == knots.end()) return std::nullopt;
  const Knot& previous = *std::prev(next);
  const auto down = static_cast<double>(rank + 1 - previous.up_to),
             up = static_cast<double>(next->below - rank);
  const double allowed = rank_tolerance * static_cast<double>(count_) - 1;
  if (std::max(down, up) <= allowed) return std::lerp(previous.value, next->value, down / (down + up));
  if (std::min(down, up) <= allowed) return down < up ? previous.value : next->value;
  return std::nullopt;
}

std::optional<std::vector<double>> PercentileTracker::percentiles() const {
  std::vector<double> values;
  if (count_ == 0) return values;
  std::vector<Knot> knots(knots_.size());
  knots_.unpack(knots.data());
  for (const Window& window : windows_) {
    const double place = window.level * static_cast<double>(count_ - 1);
    const auto rank = static_cast<std::uint64_t>(place);
    const std::optional<double> low = order_statistic(knots, rank),
                                high = order_statistic(knots, std::min(rank + 1, count_ - 1));
    if (!low || !high) return std::nullopt;
    values.push_back(*low + (*high - *low) * (place - static_cast<double>(rank)));
  }
  return values;
}

double PercentileTracker::bytes_needed(const std::vector<double>& levels, double count) {
  const double seen = std::min(count, static_cast<double>(exact_up_to));
  double knots = 0;
  for (const double level : levels) knots += 2 * rank_margin(level, seen);
  return std::min(knots, seen) * (1 + 3 * sizeof(double));
}

}  // namespace backbook
