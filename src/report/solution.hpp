// What a reverse stress test asked and found.
#pragma once

#include "report/subject.hpp"

namespace backbook::report {

struct Solution {
  Quantity varied;     ///< Its title is the key.
  std::string metric;  ///< Empty if the folder does not say.
  double year = 0;
  std::optional<double> percentile;  ///< Without one, the mean.
  Form form = Form::number;
  double target = not_applicable;
  bool is_found = false;
  /// If it is not found, the value that came nearest.
  double value = not_applicable, achieved = not_applicable;
  std::map<double, double> tried;

  /// "the median solvency ratio", for the noun "solvency ratio". The mean goes unsaid unless it is
  /// `of_paths`.
  [[nodiscard]] std::string statistic(const std::string& noun, bool of_paths) const;
  /// "reaches 100%", or what it does in place of that.
  [[nodiscard]] std::string outcome(const std::string& when, const std::string& condition) const;
};

Solution read_solution(const Folder& folder);

/// In the words of the folder's subject.
std::string tell(const Folder& folder, const Solution& solution);
Chart search_chart(const Solution& solution);

}  // namespace backbook::report
