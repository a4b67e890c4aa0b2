#include "engine/jackknife.hpp"

#include <cmath>
#include <stdexcept>

#include "statistics/moments.hpp"

namespace backbook {

std::vector<Statistic> jackknifed_figures(const Layout& layout, const Estimator& estimator,
                                          const Sampling& sampling, std::uint64_t paths) {
  const std::size_t used = sampling.groups_in(paths);

  const std::vector<Series> estimates = layout.estimates();
  std::vector<Moments> without_one(estimates.size());
  for (std::size_t group = 0; group < used && used > 1; ++group) {
    const std::vector<double> figures = estimator.figures(group);
    for (std::size_t i = 0; i < without_one.size(); ++i) without_one[i].add(figures.at(i));
  }
  const std::vector<double> figures = estimator.figures(std::nullopt);
  std::vector<Statistic> rows;
  for (std::size_t i = 0; i < without_one.size(); ++i) {
    Statistic& row = rows.emplace_back(Statistic{estimates[i]});
    if (std::isnan(figures.at(i)) && row.series.may_be_undefined) continue;
    if (!std::isfinite(figures[i])) throw std::runtime_error(row.series.metric + " is not a finite number");
    row.count = paths;
    row.mean = figures[i];
    if (used > 1 || paths == 1) row.std_error = without_one[i].jackknife_error();
  }
  return rows;
}

}  // namespace backbook
