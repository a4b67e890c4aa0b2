// One run of a study, which keeps every path's value of the series that its figures need.
#pragma once

#include <map>

#include "engine/scenario.hpp"
#include "engine/simulate.hpp"
#include "studies/validation/formula.hpp"

namespace backbook::validation {

class Sample {
 public:
  /// Values are kept in memory, so there is a limit.
  static constexpr std::uint64_t most_kept_paths = 2'000'000;

  explicit Sample(Scenario scenario);

  /// Before `run`, this notes what is wanted and yields placeholders. Throws a FormulaError if the run has no
  /// such metric or year.
  Values look_up(const Reference& reference);
  void run(Execution execution);
  /// What `backbook run` would warn of, its failed tests included.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

  [[nodiscard]] const RunSettings& settings() const { return scenario_.settings; }

 private:
  [[nodiscard]] std::string complaint(const Reference& reference) const;

  Scenario scenario_;
  std::map<std::size_t, std::vector<double>> series_;  ///< By row of the layout, then by path.
  std::vector<Estimate> figures_;                      ///< The layout's figures of the whole sample.
  std::vector<std::string> notes_ = scenario_.configuration.notes;
};

}  // namespace backbook::validation
