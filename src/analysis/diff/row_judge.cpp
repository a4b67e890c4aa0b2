#include "analysis/diff/row_judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/diff/sampling_tests.hpp"

namespace backbook::analysis {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();
constexpr double last_digit = 1e-12;  ///< Of a number in a result file, relative to its size.

/// Whether `shorter` is `full` rounded to 3 to 11 significant digits. With fewer it may well be chance.
bool is_rounding_of(double shorter, double full) {
  for (int digits = 3; digits < 12; ++digits) {
    if (parse_number(fmt::format("{:.{}e}", full, digits - 1)) == shorter) return true;
  }
  return false;
}

Difference gap_between(const Value& a, const Value& b, double allowed) {
  const double gap = b.number - a.number;
  return {.a = a.shown(),
          .b = b.shown(),
          .gap = fmt::format("{:+.3g}", gap),
          .allowed = fmt::format("{:.3g}", allowed),
          .excess = allowed > 0 ? std::abs(gap) / allowed : unbounded,
          .relative_gap = std::abs(gap) / std::max(std::abs(a.number), std::abs(b.number))};
}

}  // namespace

std::optional<SharedColumn> shared_column(const ResultTable& a, const ResultTable& b,
                                          const std::string& name) {
  if (!a.find(name) || !b.find(name)) return std::nullopt;
  return SharedColumn{name, *a.find(name), *b.find(name)};
}

RowJudge::RowJudge(const ResultTable& a, const ResultTable& b, std::vector<SharedColumn> compared,
                   DiffOptions& options, FileFindings& findings)
    : compared_(std::move(compared)),
      metric_(shared_column(a, b, "metric")),
      case_(shared_column(a, b, "case")),
      count_(shared_column(a, b, "count")),
      mean_(shared_column(a, b, "mean")),
      std_error_(shared_column(a, b, "std_error")),
      options_(options),
      findings_(findings) {
  for (const SharedColumn& column : compared_) {
    if (const std::optional<double> level = percentile_level(column.name))
      percentiles_.emplace_back(*level, column);
  }
}

void RowJudge::judge(const std::string& key, const Row& a, const Row& b) {
  Place place{key, metric_ ? a.values[metric_->in_a].shown() : ""};
  if (has_sampling_errors()) {
    Counts& counts = counts_[case_ ? a.values[case_->in_a].shown() : ""];
    counts.paths_a = std::fmax(counts.paths_a, a.values[count_->in_a].number);
    counts.paths_b = std::fmax(counts.paths_b, b.values[count_->in_b].number);
    if (const std::optional<double> sigmas = options_.tolerances.of(place.metric).sigmas) {
      judge_samples(place, a, b, *sigmas);
      return;
    }
  }
  // A standard error or percentile that should be 0 holds rounding noise of the size of the mean's last
  // digit.
  const double noise = metric_ && mean_
                           ? std::min(last_digit, options_.tolerances.of(place.metric).relative) *
                                 std::fmax(std::abs(a.values[mean_->in_a].number), 0)
                           : 0;
  for (const SharedColumn& column : compared_) {
    place.column = column.name;
    if (!metric_) place.metric = column.name;
    judge_cell(place, a.values[column.in_a], b.values[column.in_b], column.name == "count" ? 0 : noise);
  }
}

void RowJudge::judge_cell(const Place& place, const Value& a, const Value& b, double allowance) {
  const Tolerance& tolerance = options_.tolerances.of(place.metric);
  if (!a.is_number() && !b.is_number() && a.text.empty() && b.text.empty()) return;
  ++findings_.metrics[place.metric].compared;
  if (!a.is_number() || !b.is_number()) {
    if (a.is_number() || b.is_number() || a.text != b.text)
      record(place, {.a = a.shown(), .b = b.shown(), .excess = unbounded, .relative_gap = unbounded});
    return;
  }
  const double allowed = std::max(tolerance.allowed(a.number, b.number), allowance);
  if (std::abs(b.number - a.number) <= allowed) return;
  const Difference difference = gap_between(a, b, allowed);
  record(place, difference);
  if (is_rounding_of(a.number, b.number) || is_rounding_of(b.number, a.number)) {
    ++findings_.rounded;
    findings_.largest_rounding = std::max(findings_.largest_rounding, difference.relative_gap);
  }
}

/// The standard error itself is left out: it depends on the number of paths.
void RowJudge::judge_samples(Place place, const Row& a, const Row& b, double sigmas) {
  const SampleMean of_a{a.values[count_->in_a].number, a.values[std_error_->in_a].number};
  const SampleMean of_b{b.values[count_->in_b].number, b.values[std_error_->in_b].number};
  const bool counted = of_a.count >= 0 && of_b.count >= 0;
  for (const SharedColumn& column : compared_) {
    place.column = column.name;
    const Value &in_a = a.values[column.in_a], &in_b = b.values[column.in_b];
    if (column.name == "count" && counted) {
      counts_[case_ ? a.values[case_->in_a].shown() : ""].distinct.try_emplace({of_a.count, of_b.count},
                                                                               place);
    } else if (column.name == "std_error" || of_a.count == 0 || of_b.count == 0) {
      continue;
    } else if (column.name == "mean") {
      const double error = error_of_gap(of_a, of_b);
      if (error > 0) findings_.expected_by_chance += chance_beyond(sigmas);
      judge_cell(place, in_a, in_b, error > 0 ? sigmas * error : 0);
    } else if (percentile_level(column.name) && counted && in_a.is_number() && in_b.is_number()) {
      judge_percentile(place, column, a, b, sigmas);
    } else {
      judge_cell(place, in_a, in_b);
    }
  }
}

/// Each side's percentile must not pass a percentile of the other side that lies clearly higher in rank.
void RowJudge::judge_percentile(const Place& place, const SharedColumn& column, const Row& a, const Row& b,
                                double sigmas) {
  const double level = *percentile_level(column.name), count_a = a.values[count_->in_a].number,
               count_b = b.values[count_->in_b].number;
  const Value &in_a = a.values[column.in_a], &in_b = b.values[column.in_b];
  const double slack = options_.tolerances.of(place.metric).allowed(in_a.number, in_b.number);
  ++findings_.metrics[place.metric].compared;
  for (const auto& [higher, other] : percentiles_) {
    if (higher <= level || higher - level <= rank_margin(level, higher, count_a, count_b, sigmas)) continue;
    const bool a_passes = in_a.number > b.values[other.in_b].number + slack;
    if (!a_passes && !(in_b.number > a.values[other.in_a].number + slack)) continue;
    Difference difference = gap_between(in_a, in_b, 0);
    difference.allowed = fmt::format("up to {} of {}", other.name, a_passes ? 'B' : 'A');
    difference.excess = (higher - level) / rank_margin(level, higher, count_a, count_b, sigmas);
    record(place, difference);
    return;
  }
}

void RowJudge::finish() {
  for (const auto& [name, counts] : counts_) {
    for (const auto& [pair, place] : counts.distinct) {
      if (counts.paths_a == 0 && counts.paths_b == 0) continue;
      const double paths_a = std::max(counts.paths_a, 1.0), paths_b = std::max(counts.paths_b, 1.0);
      const bool both_ran = counts.paths_a > 0 && counts.paths_b > 0;
      const double error = both_ran ? error_of_shares(pair.first, paths_a, pair.second, paths_b) : 0;
      const double slack = both_ran ? (1 / paths_a + 1 / paths_b) / 2 : 0;  // Yates's correction.
      judge_cell({place.row, place.metric, "count / paths"}, {pair.first / paths_a}, {pair.second / paths_b},
                 *options_.tolerances.of(place.metric).sigmas * error + slack);
    }
  }
}

void RowJudge::record(const Place& place, Difference difference) {
  difference.file = findings_.name;
  difference.row = place.row;
  difference.column = place.column;
  MetricFindings& metric = findings_.metrics[place.metric];
  if (metric.differing++ == 0 || difference.worse_than(metric.worst)) metric.worst = difference;
  rank_among(findings_.worst, difference, options_.most_listed);
}

}  // namespace backbook::analysis
