// The policies in force at year 0 and those to be sold: built from the keys, or read from the user's files.
#pragma once

#include "company/input/settings.hpp"

namespace backbook::company {

/// Which keys of `policies` stand in for something that a model point does not give.
struct DefaultsUsed {
  bool expense = false, sum_assured = false, entry_age = false, sex = false;
};

struct OpeningBook {
  std::vector<ModelPoint> points;  ///< In order of entry.
  /// Those of year 0 in order of name, and then the others. If the user names none, there is one.
  std::vector<std::string> segments;
  bool has_segments = false;
  std::string lacks_segments;  ///< The complaint, if `policies.file` has no column for them.
  std::vector<TableSource> files;
  std::size_t rows = 0;  ///< Of year 0, before any merging.
  DefaultsUsed defaults_used;
  /// Whether a death would pay more than the cash value, or end an annuity, in a segment in which nobody
  /// dies.
  bool has_cover_without_deaths = false;
  bool gives_ages = true;       ///< Whether every table of policies has a column for them.
  std::string lacks_frequency;  ///< Names the first policy that has a premium and no frequency, if any does.
  Problems unread_sexes;        ///< They count only if a life table goes by sex.
};

/// It loads each segment of given cash flows into its product. Throws an InputError.
OpeningBook read_book(Settings& settings, const History& history, Configuration& configuration);

}  // namespace backbook::company
