#include "analysis/solve/search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "input/number.hpp"

namespace backbook::analysis {
namespace {

constexpr int scan_intervals = 6, closer_looks = 3;
constexpr std::size_t runs_for_slope = 2;

/// Chandrupatla's method: the share of the way from `newest` to `other`
/// by inverse quadratic interpolation where the three points make that safe, and otherwise one half.
double next_share(const Trial& newest, const Trial& other, const Trial& dropped, double target) {
  const double a = newest.achieved - target, b = other.achieved - target, c = dropped.achieved - target;
  const double xi = (newest.value - other.value) / (dropped.value - other.value), phi = (a - b) / (c - b);
  if (!(phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi)) return 0.5;
  const double reach = (dropped.value - newest.value) / (other.value - newest.value);
  return a / (b - a) * c / (b - c) + reach * a / (c - a) * b / (c - b);
}

class Searcher {
 public:
  explicit Searcher(const Problem& problem) : problem_(problem) {}

  Search run() {
    const double step = (problem_.high - problem_.low) / scan_intervals;
    trial(problem_.low);
    trial(problem_.high);
    for (int i = 1; i < scan_intervals; ++i) trial(short_value(problem_.low + i * step, step / 100));
    const auto [least, most] =
        std::minmax_element(found_.trials.begin(), found_.trials.end(),
                            [](const Trial& a, const Trial& b) { return a.achieved < b.achieved; });
    const double spread = most->achieved - least->achieved;
    const double rounding = 1e-12 * std::max(std::abs(most->achieved), std::abs(least->achieved));
    if (spread <= rounding) return found_;
    // A target of 0 has no size of its own, so the response's spread stands in.
    tolerance_ =
        target_tolerance * (problem_.target != 0 ? std::abs(problem_.target) : std::min(1.0, spread));
    aim_ = std::min(tolerance_, target_tolerance * spread) / 10;

    for (int look = 0; look < closer_looks && brackets().empty(); ++look) look_near_closest();
    const std::vector<std::pair<Trial, Trial>> crossed = brackets();
    found_.crossings = crossed.size();
    found_.reversal = reversal() > rounding ? reversal() : 0;
    if (!crossed.empty()) {
      narrow(crossed.front().first, crossed.front().second);
      estimate_error((crossed.front().second.achieved - crossed.front().first.achieved) /
                     (crossed.front().second.value - crossed.front().first.value));
    } else if (miss(closest()->second) <= tolerance_) {
      found_.solution = closest()->second;
    }
    return found_;
  }

 private:
  using Trials = std::map<double, Trial>;

  Trial trial(double value) {
    if (!by_value_.contains(value)) by_value_[value] = found_.trials.emplace_back(problem_.run(value));
    return by_value_[value];
  }

  /// The number with the fewest digits within `slack` of `value`.
  [[nodiscard]] double short_value(double value, double slack) const {
    if (problem_.whole) return std::round(value) + 0.0;
    if (std::abs(value) <= slack) return 0;
    for (int digits = 1;; ++digits) {
      const double rounded = *parse_number(fmt::format("{:.{}e}", value, digits - 1));
      if (std::abs(rounded - value) <= slack || digits == 12) return rounded;
    }
  }

  [[nodiscard]] double miss(const Trial& each) const { return std::abs(each.achieved - problem_.target); }
  [[nodiscard]] int side(const Trial& each) const {
    return each.achieved > problem_.target ? 1 : each.achieved < problem_.target ? -1 : 0;
  }

  [[nodiscard]] Trials::const_iterator closest() const {
    return std::min_element(by_value_.begin(), by_value_.end(),
                            [this](const auto& a, const auto& b) { return miss(a.second) < miss(b.second); });
  }

  /// Neighbouring trials between which the target is reached, in rising order.
  [[nodiscard]] std::vector<std::pair<Trial, Trial>> brackets() const {
    std::vector<std::pair<Trial, Trial>> found;
    bool missed = false;
    for (auto right = std::next(by_value_.begin()); right != by_value_.end(); ++right) {
      const Trial& left = std::prev(right)->second;
      missed = missed || side(left) != 0;
      if (side(left) != side(right->second) && (side(left) != 0 || !missed))
        found.emplace_back(left, right->second);
    }
    return found;
  }

  [[nodiscard]] double reversal() const {
    double rise = 0, fall = 0, least = by_value_.begin()->second.achieved, most = least;
    for (const auto& [value, each] : by_value_) {
      least = std::min(least, each.achieved);
      most = std::max(most, each.achieved);
      rise = std::max(rise, each.achieved - least);
      fall = std::max(fall, most - each.achieved);
    }
    return std::min(rise, fall);
  }

  /// A peak between two trials may reach the target though no trial does.
  void look_near_closest() {
    const auto best = closest();
    if (best == by_value_.begin() || std::next(best) == by_value_.end()) return;
    for (const double neighbour : {std::prev(best)->first, std::next(best)->first})
      trial(short_value((best->first + neighbour) / 2, std::abs(best->first - neighbour) / 100));
  }

  /// Whether the response rests on the target over a stretch, as a probability does at 0. Then the answer is
  /// the edge of that stretch.
  [[nodiscard]] bool rests_on_target() const {
    const auto hits = std::count_if(found_.trials.begin(), found_.trials.end(),
                                    [this](const Trial& each) { return side(each) == 0; });
    return hits > 1 || (hits == 1 && problem_.target == 0 && reversal() == 0 &&
                        (side(by_value_.begin()->second) == 0 || side(by_value_.rbegin()->second) == 0));
  }

  /// Whether two values of a probability differ by a single path, so that nothing lies between them.
  static bool one_path_apart(const Trial& a, const Trial& b) {
    const double events_a = a.achieved * a.paths, events_b = b.achieved * b.paths;
    return std::abs(events_a - std::round(events_a)) < 1e-6 &&
           std::abs(std::abs(events_a - events_b) - 1) < 1e-6;
  }

  void narrow(Trial newest, Trial other) {
    const bool edge = rests_on_target();
    const int open_side = side(newest) != 0 ? side(newest) : side(other);
    double share = edge ? 0.5 : miss(newest) / (miss(newest) + miss(other));
    while (found_.trials.size() + runs_for_slope < problem_.most_runs) {
      if (!edge && (std::min(miss(newest), miss(other)) <= aim_ || one_path_apart(newest, other))) break;
      const double width = other.value - newest.value;
      const double low = std::min(newest.value, other.value), high = std::max(newest.value, other.value);
      const double slack = share == 0.5 ? 0.05 : std::min(share, 1 - share) / 1000;
      double value = short_value(newest.value + share * width, slack * std::abs(width));
      if (problem_.whole && high - low > 1) value = std::clamp(value, low + 1, high - 1);
      if (value <= low || value >= high) break;
      const Trial fresh = trial(value);
      if ((side(fresh) == open_side) != (side(newest) == open_side)) std::swap(newest, other);
      const Trial dropped = std::exchange(newest, fresh);
      share = edge ? 0.5 : next_share(newest, other, dropped, problem_.target);
    }
    if (newest.value > other.value) std::swap(newest, other);
    const Trial& nearer = miss(newest) < miss(other) ? newest : other;
    found_.solution = miss(nearer) <= tolerance_ ? nearer : other;
    if (miss(nearer) > tolerance_) found_.before_jump = newest;
  }

  /// The delta method: the response's standard error over its slope. The slope is measured across about two
  /// standard errors each way, which is wide enough for the steps of a probability to average out.
  void estimate_error(double rough_slope) {
    const Trial& solution = *found_.solution;
    const double error = found_.before_jump ? std::fmax(solution.std_error, found_.before_jump->std_error)
                                            : solution.std_error;
    if (error == 0 && !rests_on_target()) found_.std_error = 0;
    if (!(error > 0)) return;
    const double reach = std::max(2 * error / std::abs(rough_slope), problem_.whole ? 1.0 : 0.0);
    const auto beside = [&](double offset) {
      return trial(std::clamp(short_value(solution.value + offset, reach / 20), problem_.low, problem_.high));
    };
    const Trial left = beside(-reach), right = beside(reach);
    const double slope = (right.achieved - left.achieved) / (right.value - left.value);
    if (slope * rough_slope > 0) found_.std_error = error / std::abs(slope);
  }

  const Problem& problem_;
  Trials by_value_;
  Search found_;
  double tolerance_ = 0;  ///< A miss of this size is a hit.
  double aim_ = 0;        ///< The search goes on to a miss of this size, if it has the runs.
};

}  // namespace

Search search(const Problem& problem) { return Searcher(problem).run(); }

}  // namespace backbook::analysis
