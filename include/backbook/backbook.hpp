// Runs backbook's scenarios from a C++ program. docs/reference/library.md has an example.
#pragma once

#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#define BACKBOOK_API [[gnu::visibility("default")]]

namespace backbook {
inline namespace v1 {

/// What `run` throws. The message is the one that the program would print.
class BACKBOOK_API Error : public std::runtime_error {
 public:
  enum class Kind { bad_input, cannot_write, fault };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  [[nodiscard]] Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

struct RunOptions {
  std::vector<std::string> set;  ///< KEY=VALUE, as for --set.
  unsigned threads = 0;          ///< 0: the cores that this process may use.
  std::filesystem::path out;     ///< The result folder. If empty, nothing is written.
};

/// A row of summary.csv. A figure that does not apply is NaN.
struct SummaryRow {
  std::string metric;
  double year = 0;
  std::uint64_t count = 0;
  double mean = 0, std_error = 0;
  std::vector<double> percentiles;  ///< One for each of the Summary's levels.
};

struct Summary {
  std::vector<double> percentile_levels;  ///< In percent.
  std::vector<SummaryRow> rows;
  std::vector<std::string> notes;         ///< What the user should know about the input and the results.
  std::vector<std::string> failed_tests;  ///< Statistical tests that the run failed.

  /// Throws std::out_of_range if there is no such row.
  [[nodiscard]] BACKBOOK_API const SummaryRow& at(std::string_view metric, double year = 0) const;
};

/// `scenario` is a shipped name or the path of a YAML file. Several threads may run scenarios at once.
BACKBOOK_API Summary run(const std::string& scenario, const RunOptions& options = {});

/// Such as "1.0.0".
BACKBOOK_API std::string_view version();

}  // namespace v1
}  // namespace backbook
