#include "company/valuation/accuracy.hpp"

#include <bit>

#include "numerics/sampling.hpp"
#include "statistics/moments.hpp"

namespace backbook::company {
namespace {

/// The components' means, and what each of some interleaved groups of pairs adds to their errors.
struct Deviations {
  std::vector<double> means, counts;
  std::vector<std::vector<double>> by_group;

  explicit Deviations(const Pairs<double>& pairs)
      : means(means_of(pairs)),
        counts(pairs.components),
        by_group(std::min(pairs.count(), Sampling::groups), std::vector<double>(pairs.components)) {
    for (std::size_t k = 0; k < pairs.components; ++k) {
      for (std::size_t pair = 0; pair < pairs.count(); ++pair) {
        if (std::isnan(pairs.at(pair, k))) continue;
        by_group[pair % by_group.size()][k] += pairs.at(pair, k) - means[k];
        ++counts[k];
      }
      for (std::vector<double>& group : by_group) group[k] /= counts[k];
    }
  }

  /// Scales a group's deviation to the size of the mean's own error.
  [[nodiscard]] double to_error() const {
    const auto groups = static_cast<double>(by_group.size());
    return groups / std::sqrt(groups - 1);
  }
};

}  // namespace

Headline Appraiser::operator()(std::span<const double> means) const {
  Position<double> position;
  appraise<double>(settings, means.first(components), known, position);
  return {position.own_funds, position.capital.scr, position.solvency_ratio()};
}

/// The components are moved by each group's deviation, at the size of the mean's own error. The SCR jumps
/// where another shock binds, and a jackknife's far smaller moves would magnify that.
Headline standard_errors(const Pairs<double>& pairs, const Appraiser& appraiser) {
  const Deviations deviations(pairs);
  std::array<Moments, 3> scatter;
  for (const std::vector<double>& group : deviations.by_group) {
    std::vector<double> moved = deviations.means;
    for (std::size_t k = 0; k < moved.size(); ++k) moved[k] += deviations.to_error() * group[k];
    const Headline figures = appraiser(moved);
    for (std::size_t i = 0; i < figures.size(); ++i) scatter[i].add(figures[i]);
  }
  Headline errors{};
  for (std::size_t i = 0; i < errors.size(); ++i)
    errors[i] = std::sqrt(scatter[i].squares / scatter[i].count);
  return errors;
}

void RatioVariance::add(const Pairs<double>& pairs, const Appraiser& with_gap, double scale) {
  const Appraiser appraiser = with_gap.without_gap();
  // Moves are those of at least so many pairs, which is about what any valuation ends with.
  constexpr double fewest_pairs = 64;
  const Deviations deviations(pairs);
  const double ratio = appraiser(deviations.means)[key_figure::solvency_ratio],
               shrink = std::sqrt(std::min(static_cast<double>(pairs.count()) / fewest_pairs, 1.0));
  components_ = appraiser.components;
  std::vector<double> own(components_ * components_);
  for (const std::vector<double>& group : deviations.by_group) {
    std::vector<std::pair<std::size_t, double>> by_run;
    for (std::size_t run = 0, end = 0; run < components_; run = end) {
      std::vector<double> moved = deviations.means;
      for (; end < components_ && component::run_of(end) == run; ++end)
        moved[end] += shrink * deviations.to_error() * group[end];
      if (moved != deviations.means)
        by_run.emplace_back(run, (appraiser(moved)[key_figure::solvency_ratio] - ratio) / (shrink * scale));
    }
    for (const auto& [r, of_r] : by_run) {
      for (const auto& [s, of_s] : by_run)
        own[r * components_ + s] += of_r * of_s * std::max(deviations.counts[r], deviations.counts[s]) /
                                    static_cast<double>(deviations.by_group.size());
    }
  }
  if (!std::all_of(own.begin(), own.end(), [](double each) { return std::isfinite(each); }))
    return;  // It has no SCR.
  covariances_.resize(own.size());
  for (std::size_t i = 0; i < own.size(); ++i) covariances_[i] += own[i];
  ++companies_;
}

Effort RatioVariance::best_effort() const {
  if (covariances_.empty()) return {};
  const auto variance_of = [&](std::size_t run) { return covariances_[run * components_ + run]; };
  double largest = 0;
  for (std::size_t run = 0; run < components_; ++run) largest = std::max(largest, variance_of(run));
  Effort effort{std::vector(components_, Effort::longest_stride)};
  for (std::size_t run = 0; run < components_; ++run) {
    const double times =
        std::min<double>(std::sqrt(ratio(largest, variance_of(run), HUGE_VAL)), Effort::longest_stride);
    effort.strides[run] = std::bit_floor(static_cast<std::size_t>(times));
    // A loss needs its unstressed run.
    std::size_t& of_unstressed = effort.strides[run - run % component::count()];
    of_unstressed = std::min(of_unstressed, effort.strides[run]);
  }
  effort.strides[0] = 1;
  return effort;
}

/// Of two runs, the one with the longer stride has only paths that the other has too.
double RatioVariance::pairs_for(double error, const Effort& effort) const {
  double variance = 0;
  for (std::size_t i = 0; i < covariances_.size(); ++i) {
    const std::size_t stride =
        effort.strides.empty() ? 1
                               : std::min(effort.strides[i / components_], effort.strides[i % components_]);
    variance += covariances_[i] * static_cast<double>(stride) / companies_;
  }
  return variance / (error * error);
}

Experience Experience::of_pilot(const RawPairs& pairs, const Appraiser& appraiser) {
  ControlScatter scatter;
  scatter.add(pairs, std::abs(appraiser.known.assets_market));
  Experience found{ControlWeights(scatter)};
  found.variance.add(found.weights.net(pairs), appraiser);
  return found;
}

}  // namespace backbook::company
