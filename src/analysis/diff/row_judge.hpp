// Compares the cells of rows that have the same key.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/diff/findings.hpp"
#include "analysis/diff/options.hpp"
#include "analysis/diff/result_table.hpp"

namespace backbook::analysis {

/// A column that both files have.
struct SharedColumn {
  std::string name;
  Column in_a, in_b;
};

std::optional<SharedColumn> shared_column(const ResultTable& a, const ResultTable& b,
                                          const std::string& name);

class RowJudge {
 public:
  RowJudge(const ResultTable& a, const ResultTable& b, std::vector<SharedColumn> compared,
           DiffOptions& options, FileFindings& findings);

  /// Whether both files have the columns that a comparison in standard errors needs.
  [[nodiscard]] bool has_sampling_errors() const { return metric_ && count_ && mean_ && std_error_; }

  void judge(const std::string& key, const Row& a, const Row& b);
  /// Judges what needs the whole file.
  void finish();

 private:
  struct Place {
    std::string row, metric, column;
  };
  /// The counts of one run: a file, or one case of a sweep. The largest is its number of paths.
  struct Counts {
    double paths_a = 0, paths_b = 0;
    std::map<std::pair<double, double>, Place> distinct;
  };

  void judge_cell(const Place& place, const Value& a, const Value& b, double allowance = 0);
  void judge_samples(Place place, const Row& a, const Row& b, double sigmas);
  void judge_percentile(const Place& place, const SharedColumn& column, const Row& a, const Row& b,
                        double sigmas);
  void record(const Place& place, Difference difference);

  std::vector<SharedColumn> compared_;
  std::optional<SharedColumn> metric_, case_, count_, mean_, std_error_;
  std::vector<std::pair<double, SharedColumn>> percentiles_;  ///< With their levels.
  std::map<std::string, Counts> counts_;
  DiffOptions& options_;
  FileFindings& findings_;
};

}  // namespace backbook::analysis
