// A sweep whose every point has been validated.
#pragma once

#include <string>
#include <vector>

#include "analysis/sweep/point_notes.hpp"
#include "engine/scenario.hpp"
#include "engine/simulate.hpp"

namespace backbook::analysis {

class SweepPlan {
 public:
  /// Loads each point in turn and keeps only a hash of it. Throws an InputError with the problems of all.
  SweepPlan(Points points, const Execution& execution);

  [[nodiscard]] const Points& points() const { return points_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return points_.notes; }
  /// The base scenario, or the first point if the base is valid only with the varied keys.
  [[nodiscard]] const Scenario& base() const { return base_; }
  /// With the keys that its model settles by simulating.
  [[nodiscard]] Scenario base_to_store(const Execution& execution) const;
  /// The percentile columns, which all points share.
  [[nodiscard]] const std::vector<double>& percentiles() const { return percentiles_; }
  /// Whether the points end in different years.
  [[nodiscard]] bool horizons_differ() const { return horizons_differ_; }
  /// A hash of the program's version and of every point's inputs, with the base's if the points share
  /// something with it. It is the same on any machine.
  [[nodiscard]] const std::string& identity() const { return identity_; }
  /// The tables that only some points read.
  [[nodiscard]] const std::vector<TableSource>& further_tables() const { return further_tables_; }

  /// The point's name and the values in force: the first cells of its rows in sweep.csv.
  [[nodiscard]] const std::string& leading_cells(std::size_t point) const { return leading_cells_[point]; }
  /// The same with only the values that the point sets: its row in points.csv.
  [[nodiscard]] std::vector<std::string> own_cells(std::size_t point) const;

  /// Throws an InputError if one of the point's tables has changed since it was validated.
  [[nodiscard]] Scenario load(std::size_t point) const;

 private:
  void validate(std::size_t point, unsigned threads);

  Points points_;
  Scenario base_;
  std::vector<double> percentiles_;
  std::vector<std::string> hashes_, leading_cells_;
  std::string identity_;
  std::vector<TableSource> further_tables_;
  PointNotes point_notes_;
  bool horizons_differ_ = false;
};

}  // namespace backbook::analysis
