// Statistical tests of market paths against what theory expects of them.
#pragma once

#include <string>
#include <vector>

#include "engine/results.hpp"
#include "engine/sheet.hpp"
#include "numerics/sampling.hpp"

namespace backbook {

struct Check {
  std::string test, factor;
  int year;
  double expected;
};

struct Verdict {
  Sheet sheet;
  Display display;  ///< A line for each kind of test.
  std::vector<std::string> failures;
};

struct Checks {
  std::string file;
  Sampling sampling;
  double confidence = 0.999;  ///< That correct paths pass all the checks together.
  std::vector<Check> all;

  /// One for each check, to stand last among a layout's figures.
  [[nodiscard]] std::vector<Series> figures() const;
  [[nodiscard]] Verdict judge(const Results& results) const;
};

}  // namespace backbook
