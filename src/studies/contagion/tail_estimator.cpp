#include "studies/contagion/tail_estimator.hpp"

#include <algorithm>
#include <cmath>

namespace backbook::contagion {

void TailEstimator::add(double count, std::size_t group) {
  for (Bin* bin : {&paths_, &bins_[count]}) {
    bin->all += 1;
    bin->by_group[group] += 1;
  }
}

Tail TailEstimator::weighted_tail(std::size_t group, double extra) const {
  const auto weight = [&](const Bin& bin) { return bin.all + extra * bin.by_group[group]; };
  // The slack keeps a level that is met exactly, such as 99.5% of 200 paths, from rounding either way.
  const double total = weight(paths_), tail = (1 - level_) * total, slack = 1e-14 * total;
  double above = 0, sum_above = 0, value_at_risk = 0;
  for (const auto& [count, bin] : bins_) {
    value_at_risk = count;
    if (above + weight(bin) > tail + slack) break;
    above += weight(bin);
    sum_above += weight(bin) * count;
  }
  return {value_at_risk, value_at_risk + (sum_above - above * value_at_risk) / tail};
}

// Leaving out one group of 64 moves a figure by an eighth of its standard error, which a whole number cannot
// follow. So for the value at risk the group is given more weight instead, enough to move the distribution by
// a full standard error, and the effect is scaled back to the size that the jackknife expects.
Tail TailEstimator::tail(std::optional<std::size_t> without_group) const {
  const Tail whole = weighted_tail(0, 0);
  if (!without_group) return whole;
  const auto empty = std::count(paths_.by_group.begin(), paths_.by_group.end(), 0);
  const double groups = static_cast<double>(Sampling::groups) - static_cast<double>(empty);
  const double scale = 1 / std::sqrt(std::max(groups - 1, 2.0));
  const double stressed = weighted_tail(*without_group, groups * scale / (1 - scale)).value_at_risk;
  return {whole.value_at_risk - scale * (stressed - whole.value_at_risk),
          weighted_tail(*without_group, -1).tail_value_at_risk};
}

}  // namespace backbook::contagion
