// One cell of summary.csv, as the command line names it: METRIC@YEAR.STAT.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/scenario.hpp"

namespace backbook::analysis {

struct StatisticName {
  std::string metric;
  double year = 0;
  std::optional<double> percentile;  ///< In percent. Without one, the mean.
  Unit unit = Unit::number;
  bool in_last_year = false;  ///< In place of `year`, for runs that end in different years.

  /// "mean" or "p99.5"
  [[nodiscard]] std::string column() const;
  /// "breach@10.mean"
  [[nodiscard]] std::string text() const;
};

/// Without a year, the metric's last; without a statistic, the mean. Throws an InputError that names `option`
/// if the scenario has no such cell.
StatisticName parse_statistic(const std::string& text, const Scenario& scenario, const std::string& option);

/// The means that a short overview of this scenario shows, each in its last year.
std::vector<StatisticName> leading_statistics(const Scenario& scenario, std::size_t most);

/// The same statistic in up to six years, from the metric's first to its last.
std::vector<StatisticName> over_the_years(const StatisticName& name, const Scenario& scenario);

}  // namespace backbook::analysis
