// The rows of a model as they stand in paths.csv and scenarios.csv.
#pragma once

#include <algorithm>
#include <map>

#include "engine/model.hpp"

namespace backbook::analysis {

/// The series of summary.csv, arranged with a row for each year and a column for each metric.
struct YearTable {
  std::vector<std::string> metrics;
  std::map<double, std::map<std::size_t, std::size_t>>
      series;  ///< By year and column: its place in the layout.

  explicit YearTable(const Layout& layout) {
    for (std::size_t i = 0; i < layout.series.size(); ++i) {
      const Series& each = layout.series[i];
      if (each.breakdown != Breakdown{}) continue;
      const std::size_t column = std::find(metrics.begin(), metrics.end(), each.metric) - metrics.begin();
      if (column == metrics.size()) metrics.push_back(each.metric);
      series[each.year][column] = i;
    }
  }

  [[nodiscard]] std::vector<std::string> header() const {
    std::vector<std::string> names{"path", "year"};
    names.insert(names.end(), metrics.begin(), metrics.end());
    return names;
  }
};

}  // namespace backbook::analysis
