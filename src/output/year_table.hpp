// The rows of a model as they stand in paths.csv and scenarios.csv.
#pragma once

#include <algorithm>
#include <map>

#include "engine/model.hpp"

namespace backbook {

/// The series of summary.csv, arranged with a row for each year and a column for each metric.
struct YearTable {
  std::vector<std::string> metrics;
  /// By year and column: the place in the layout.
  std::map<double, std::map<std::size_t, std::size_t>> series;

  /// With all metrics, if none is chosen.
  explicit YearTable(const Layout& layout, const std::vector<std::string>& chosen = {}) : metrics(chosen) {
    for (std::size_t i = 0; i < layout.series.size(); ++i) {
      const Series& each = layout.series[i];
      if (each.breakdown != Breakdown{}) continue;
      if (chosen.empty() && std::find(metrics.begin(), metrics.end(), each.metric) == metrics.end())
        metrics.push_back(each.metric);
      for (std::size_t column = 0; column < metrics.size(); ++column) {
        if (metrics[column] == each.metric) series[each.year][column] = i;
      }
    }
  }

  [[nodiscard]] std::vector<std::string> header() const {
    std::vector<std::string> names{"path", "year"};
    names.insert(names.end(), metrics.begin(), metrics.end());
    return names;
  }

  /// A line for each of the block's paths and each year, with the figures as `write` gives them.
  template <class Write>
  [[nodiscard]] std::string lines(const Block& block, const Write& write) const {
    std::string text;
    for (std::size_t path = 0; path < block.count; ++path) {
      for (const auto& [year, places] : series) {
        text += std::to_string(block.first_path + path + 1) + ',' + write(year);
        for (std::size_t column = 0; column < metrics.size(); ++column) {
          text += ',';
          if (const auto place = places.find(column); place != places.end())
            text += write(block.row(place->second)[path]);
        }
        text += '\n';
      }
    }
    return text;
  }
};

}  // namespace backbook
