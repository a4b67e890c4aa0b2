// What `diff` found in one pair of files. Its size does not grow with theirs.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace backbook::analysis {

struct Difference {
  std::string file, row, column, a, b;
  std::string gap, allowed;
  double excess = 0;  ///< The gap over the gap allowed. Infinite where the cells are not both numbers.
  double relative_gap = 0;

  [[nodiscard]] bool worse_than(const Difference& other) const;
};

struct MetricFindings {
  std::size_t compared = 0, differing = 0;
  Difference worst;
};

struct FileFindings {
  std::string name;
  std::string skipped;                  ///< Why the file was not compared, if it was not.
  std::vector<std::string> mismatches;  ///< Missing and extra files, columns and rows, a sentence each.
  std::map<std::string, MetricFindings> metrics;
  std::vector<Difference> worst;  ///< Worst first.

  /// Of the differences, those where one number is the other rounded to fewer digits, and their largest gap.
  std::size_t rounded = 0;
  double largest_rounding = 0;
  /// How many means would pass their number of standard errors by chance alone.
  double expected_by_chance = 0;

  [[nodiscard]] std::size_t compared() const;
  [[nodiscard]] std::size_t differing() const;
};

/// Puts `difference` in its place, and keeps the first `most`.
void rank_among(std::vector<Difference>& worst, const Difference& difference, std::size_t most);

}  // namespace backbook::analysis
