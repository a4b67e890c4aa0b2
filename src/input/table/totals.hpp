// Telling the rows of totals and subtotals in an export from its data.
#pragma once

#include <deque>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "input/table/rows.hpp"

namespace backbook::tabular {

/// Whether the first text of a row calls it a total and can mean nothing else, as "Total SA" can.
bool names_a_total(std::string_view label);

/// Follows the sums of a table whose rows add up.
class RunningSums {
 public:
  using Amounts = std::vector<std::optional<double>>;

  struct Match {
    int first_line, last_line;  ///< Of the rows that it sums.
    bool is_certain;            ///< Its label says so too, or chance could hardly have made it.
  };

  /// With `per_policy`, the first amount counts policies, and a total may give the mean of the others.
  explicit RunningSums(bool per_policy) : per_policy_(per_policy) {}

  /// The run of rows above of which this row is the sum, if there is one.
  [[nodiscard]] std::optional<Match> match(const Row& row, const Amounts& amounts,
                                           std::string_view group) const;
  /// Takes in a row of data. A run of rows starts wherever `group` changes.
  void add(const Row& row, const Amounts& amounts, std::string_view group);
  /// One starts after each total too.
  void pass_total() { is_after_total_ = true; }

 private:
  struct Run {
    int first_line;
    bool follows_total;
    std::vector<double> sums, weighted;
    int rows = 0;
    bool varies = false;
  };

  [[nodiscard]] std::optional<int> matching_digits(const Run& run, const Amounts& amounts,
                                                   double tolerance) const;
  [[nodiscard]] bool has_own_label(const Row& row) const;

  bool per_policy_, is_after_total_ = false;
  std::deque<Run> runs_;  ///< From the first row, and the latest others.
  std::string group_;
  std::set<std::string, std::less<>> groups_;
  Amounts last_amounts_;
  std::vector<std::size_t> last_texts_;  ///< A hash of each cell that is text, or 0.
  std::size_t last_filled_ = 0;
  int last_line_ = 0;
};

}  // namespace backbook::tabular
