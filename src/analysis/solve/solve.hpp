// A reverse stress test: the value of one key at which a statistic meets a target, on fixed draws.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "analysis/solve/search.hpp"
#include "analysis/statistic_name.hpp"
#include "engine/simulate.hpp"

namespace backbook::analysis {

/// The search and the closing plain run together.
inline constexpr std::size_t most_solve_runs = 25;

class ReverseStressTest {
 public:
  /// `vary` is KEY=LOW:HIGH and `until` is METRIC@YEAR.STAT=VALUE. Validates both ends of the range.
  ReverseStressTest(Layers base, const std::string& vary, const std::string& until);

  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

  struct Outcome {
    bool solved = false;
    std::string answer;  ///< Or why there is none.
    std::vector<std::string> warnings, failed_tests;
  };
  /// Writes search.csv; with a solution, also solution.csv and the files of a plain run at that value.
  [[nodiscard]] Outcome run(const std::filesystem::path& folder, const Execution& execution) const;

 private:
  void read_range(const std::string& vary);
  void read_target(const std::string& until);
  [[nodiscard]] Scenario scenario_at(double value) const;
  [[nodiscard]] Trial run_trial(double value, const Execution& execution) const;
  [[nodiscard]] std::string typed(double value) const;
  [[nodiscard]] std::string answer(const Search& found) const;
  [[nodiscard]] std::string no_answer(const Search& found) const;
  [[nodiscard]] std::vector<std::string> warnings(const Search& found) const;

  Layers base_;
  Scenario unvaried_;  ///< Or the low end, if the base is valid only with the varied key.
  std::string key_;
  Unit key_unit_ = Unit::number;
  StatisticName statistic_;
  Problem problem_;
  std::vector<std::string> notes_;
};

}  // namespace backbook::analysis
