// Market paths from the user's file, or from a file for each variable.
#pragma once

#include <memory>

#include "input/keys.hpp"
#include "market/paths/path_options.hpp"

namespace backbook {

struct ScenarioSource {
  std::string key;
  TableSource::ByName<PathSource> files;  ///< By variable; one file for all has no name.
  std::optional<int> steps_per_year;
  std::optional<std::chrono::year_month_day> valuation_date;  ///< Calendar years are counted from it.
};

/// Reads the keys of `market` that name such files.
std::optional<ScenarioSource> read_scenario_source(Section& market);

class PathTable;

class ScenarioFile {
 public:
  /// Takes years 1..`years`, the spot rates that reach `longest`, and the other `columns` named.
  /// Throws an InputError if a path, a year or a column is missing.
  ScenarioFile(const ScenarioSource& source, int years, int longest, const std::vector<std::string>& columns);

  [[nodiscard]] std::uint64_t paths() const { return paths_; }
  /// Those of the spot rates taken, rising.
  [[nodiscard]] const std::vector<int>& maturities() const { return maturities_; }
  /// The values of a path in one year: the spot rates, then the other columns.
  [[nodiscard]] std::size_t width() const { return width_; }
  /// On the files and columns that are not used.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

  /// Fills `values` with all the years of a path, counted from 0.
  void read(std::uint64_t path, double* values) const;

 private:
  void add_table(const PathSource& source, const std::string& variable, const PathRequest& request);

  std::size_t years_, width_ = 0;
  std::uint64_t paths_ = 0;
  std::vector<std::shared_ptr<const PathTable>> tables_;  ///< In the order of the values.
  std::vector<int> maturities_;
  std::vector<std::string> notes_;
};

}  // namespace backbook
