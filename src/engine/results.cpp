#include "engine/results.hpp"

#include <cmath>

namespace backbook {

const Statistic* Results::find(std::string_view metric, double year) const {
  for (const Statistic& row : rows) {
    const Series& series = row.series;
    if (std::abs(series.year - year) < 1e-9 && series.metric == metric && series.breakdown == Breakdown{})
      return &row;
  }
  return nullptr;
}

double Results::mean(std::string_view metric, double year) const {
  const Statistic* row = find(metric, year);
  return row != nullptr ? row->mean : not_applicable;
}

double Results::percentile(std::string_view metric, double year, double level) const {
  const Statistic* row = find(metric, year);
  for (std::size_t i = 0; row != nullptr && i < row->percentiles.size(); ++i) {
    if (percentile_levels[i] == level) return row->percentiles[i];
  }
  return not_applicable;
}

}  // namespace backbook
