// Reruns studies and sets each of their figures beside ours.
#pragma once

#include <vector>

#include "engine/simulate.hpp"
#include "studies/validation/study.hpp"

namespace backbook::validation {

enum class Outcome {
  reproduced,
  missed,
  unclear,  ///< A miss that this sample is too small to confirm.
};

struct Finding {
  Figure figure;
  Values ours;
  Outcome outcome = Outcome::reproduced;  ///< Against the published figure, or else the exact one.
  bool misses_exact = false;

  [[nodiscard]] bool differs_from_record() const {
    return misses_exact || outcome == (figure.miss ? Outcome::reproduced : Outcome::missed);
  }
};

struct RerunStudy {
  Study study;
  std::vector<Finding> findings;
  std::uint64_t paths = 0;           ///< Of its largest run.
  std::vector<Finding> alternative;  ///< As `findings`, if the study has another reading.
  std::vector<std::string> notes;    ///< On its runs, each with the first run that it concerns.

  [[nodiscard]] bool has_enough_paths() const { return study.runs.empty() || paths >= study.least_paths; }
};

/// Every formula is checked before anything is simulated, and runs that are alike are simulated once.
/// `changes` apply to all runs.
std::vector<RerunStudy> rerun(const std::vector<Study>& studies, const std::vector<Override>& changes,
                              const Execution& execution);

}  // namespace backbook::validation
