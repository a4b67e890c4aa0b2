#include "market/checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/errors.hpp"
#include "numerics/student.hpp"

namespace backbook {
namespace {

/// With fewer paths, means of skewed values are too far from normal for a t-test.
constexpr std::uint64_t least_paths_tested = 1000;
/// A gap this small is rounding, whatever the standard error.
constexpr double rounding_gap = 1e-9;

struct TestTally {
  std::string test;
  int made = 0, failed = 0;
  double worst = 0;
};

}  // namespace

std::vector<Series> Checks::figures() const {
  std::vector<Series> series;
  for (const Check& check : all)
    series.push_back({check.test, static_cast<double>(check.year), true, {""}, check.factor});
  return series;
}

Verdict Checks::judge(const Results& results) const {
  Verdict verdict{{file, {"test", "factor", "year", "expected", "simulated", "std_error", "result"}}};
  if (all.empty()) return verdict;
  // Bonferroni's bound shares the chance of a false alarm among all the checks and both sides.
  // The standard errors come from the scatter between groups, which sets the degrees of freedom.
  const auto groups = static_cast<double>(std::max<std::size_t>(sampling.groups_in(results.paths), 2));
  const double limit =
      student_upper_quantile(groups - 1, (1 - confidence) / 2 / static_cast<double>(all.size()));
  const bool testable = results.paths >= least_paths_tested;
  std::vector<TestTally> tallies;
  const Statistic* found = &results.rows[results.rows.size() - all.size()];
  for (const Check& check : all) {
    const double gap = std::abs(found->mean - check.expected);
    const double errors = gap <= rounding_gap ? 0 : gap / found->std_error;
    const bool failed = testable && !(errors <= limit);
    verdict.sheet.rows.push_back({check.test, check.factor, static_cast<double>(check.year), check.expected,
                                  found->mean, found->std_error,
                                  failed                    ? "fail"
                                  : testable || errors == 0 ? "pass"
                                                            : "too few paths"});
    auto tally = std::find_if(tallies.begin(), tallies.end(),
                              [&](const TestTally& t) { return t.test == check.test; });
    if (tally == tallies.end()) tally = tallies.insert(tally, {check.test});
    tally->made += 1;
    tally->worst = std::max(tally->worst, errors);
    if (failed && tally->failed++ == 0) {
      verdict.failures.push_back(fmt::format(
          "{} test of {} in year {}: expected {:.6g}, found {:.6g} with standard error {:.2g}; see {}",
          check.test, in_quotes(check.factor), check.year, check.expected, found->mean, found->std_error,
          file));
    }
    ++found;
  }
  if (!testable) {
    verdict.display.title =
        fmt::format("The tests in {} need at least {} paths.", file, grouped(least_paths_tested));
    return verdict;
  }
  verdict.display = {fmt::format("Tests at {:g}% joint confidence: a gap may be {:.1f} standard errors",
                                 100 * confidence, limit),
                     {"Test", "Checks", "Largest gap", "Result"}};
  for (const TestTally& tally : tallies) {
    verdict.display.rows.push_back({tally.test, std::to_string(tally.made), grouped(tally.worst, 1),
                                    tally.failed == 0 ? "pass" : fmt::format("{} FAIL", tally.failed)});
  }
  return verdict;
}

}  // namespace backbook
