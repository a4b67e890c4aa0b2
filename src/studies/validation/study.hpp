// A study's expectations, as a file under data/validation gives them.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "input/layers.hpp"
#include "studies/validation/target.hpp"

namespace backbook::validation {

struct StudyRun {
  std::string name, scenario;
  std::vector<Override> settings;
};

struct Figure {
  std::string name, formula;
  std::optional<Target> published, exact;
  std::optional<std::size_t> miss;  ///< On record as missed, for this one of the study's causes.
  std::string note;
  Position position;
};

struct Cause {
  std::string name, text;
};

struct Study {
  std::string name, title, note;
  double allowance = 0;
  std::uint64_t least_paths = 1;  ///< With fewer, its standard errors are no guide to its figures.
  Measure measure;
  std::vector<StudyRun> runs;
  std::map<std::string, std::map<std::string, double>> filings;  ///< What follows from each, by its name.
  std::vector<Cause> causes;
  std::vector<Figure> figures;
  /// The same figures under another reading of the paper, with its own title, note, runs and misses.
  std::shared_ptr<const Study> alternative;

  /// This one, and then any alternative.
  [[nodiscard]] std::vector<const Study*> readings() const {
    return alternative ? std::vector{this, alternative.get()} : std::vector{this};
  }
};

std::vector<std::string> shipped_studies();

/// `study` is a shipped name or the path of a YAML file. Throws an InputError with all its problems.
Study read_study(const std::string& study);

}  // namespace backbook::validation
