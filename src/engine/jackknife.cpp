#include "engine/jackknife.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

#include "statistics/moments.hpp"

namespace backbook {

std::vector<Statistic> jackknifed_figures(const Layout& layout, const Estimator& estimator,
                                          const Sampling& sampling, std::uint64_t paths) {
  std::set<std::size_t> used;
  for (std::uint64_t path = 0; path < std::min<std::uint64_t>(paths, Sampling::groups * block_size); ++path)
    used.insert(sampling.group_of(path));
  const auto groups = static_cast<double>(used.size());
  if (used.size() == 1) used.clear();

  std::vector<Moments> without_one(layout.figures.size());
  for (const std::size_t group : used) {
    const std::vector<double> figures = estimator.figures(group);
    for (std::size_t i = 0; i < without_one.size(); ++i) without_one[i].add(figures.at(i));
  }
  const std::vector<double> figures = estimator.figures(std::nullopt);
  std::vector<Statistic> rows;
  for (std::size_t i = 0; i < without_one.size(); ++i) {
    Statistic& row = rows.emplace_back(Statistic{layout.figures[i]});
    if (std::isnan(figures.at(i)) && row.series.may_be_undefined) continue;
    if (!std::isfinite(figures[i])) throw std::runtime_error(row.series.metric + " is not a finite number");
    row.count = paths;
    row.mean = figures[i];
    if (groups > 1 || paths == 1) row.std_error = std::sqrt(without_one[i].squares * (groups - 1) / groups);
  }
  return rows;
}

}  // namespace backbook
