// The effect of a change, path by path on the same draws.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "analysis/changes.hpp"
#include "analysis/paired_model.hpp"
#include "engine/scenario.hpp"
#include "engine/simulate.hpp"

namespace backbook::analysis {

class Comparison {
 public:
  /// Throws an InputError if the two cannot share their draws.
  Comparison(Scenario base, Scenario variant);

  [[nodiscard]] const std::vector<Change>& changes() const { return changes_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

  struct Outcome {
    std::uint64_t paths = 0;
    Display overview;
    std::vector<std::string> failed_tests, notes;
  };
  [[nodiscard]] Outcome run(const std::filesystem::path& folder, const Execution& execution) const;

 private:
  void check_draws();
  [[nodiscard]] std::vector<std::string> notes_on(const PairedModel::Parts& parts) const;
  [[nodiscard]] Display overview(const PairedModel::Parts& parts) const;
  [[nodiscard]] Scenario with_all_inputs() const;

  Scenario base_, variant_;
  PairedModel model_;
  std::vector<Change> changes_;
  std::vector<std::string> notes_;
};

}  // namespace backbook::analysis
