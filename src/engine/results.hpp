// What a run reports.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "input/number.hpp"

namespace backbook {

inline constexpr double not_applicable = std::numeric_limits<double>::quiet_NaN();

/// A metric's declaration, from which its line on the reference page comes.
struct Metric {
  std::string_view name;
  Unit unit;
  std::string_view help;
};

/// The result file that a row goes to, and the heading of its leading column, if it has one.
struct Breakdown {
  std::string_view file = "summary.csv";  ///< Empty for a row that only the model's own sheets report.
  std::string_view column = {};
  bool operator==(const Breakdown&) const = default;
};

/// One row of a result file.
struct Series {
  std::string metric;
  double year = 0;
  bool may_be_undefined = false;  ///< Otherwise a NaN on any path is an internal fault.
  Breakdown breakdown;
  std::string label;  ///< The row's cell in the breakdown's column.
  /// Whether the Estimator has a closer mean than that of its values, which still give the percentiles.
  bool is_estimated = false;
};

struct Statistic {
  Series series;
  std::uint64_t count = 0;
  double mean = not_applicable, std_error = not_applicable;
  std::vector<double> percentiles;  ///< Empty where they do not apply.
};

struct Results {
  std::uint64_t paths = 0;
  std::vector<double> percentile_levels;  ///< In percent.
  std::vector<Statistic> rows;
  std::vector<std::string> notes;  ///< On these results.

  /// A row of summary.csv, or null.
  [[nodiscard]] const Statistic* find(std::string_view metric, double year = 0) const;
  /// NaN if there is no such row.
  [[nodiscard]] double mean(std::string_view metric, double year = 0) const;
  /// NaN if there is no such row, or `level` is not among those reported.
  [[nodiscard]] double percentile(std::string_view metric, double year, double level) const;
};

}  // namespace backbook
