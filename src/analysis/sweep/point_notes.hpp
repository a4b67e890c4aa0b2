// The notes of a sweep's points, each given once.
#pragma once

#include <string>
#include <vector>

#include "analysis/sweep/points.hpp"

namespace backbook::analysis {

/// "case 3 (lapse.rate=5%)"
std::string describe_point(const Points& points, std::size_t point);

class PointNotes {
 public:
  /// Call it once for each point, also if it has none.
  void add(std::size_t point, const std::vector<std::string>& notes);
  /// A note that does not hold for every point names the first for which it does.
  [[nodiscard]] std::vector<std::string> texts(const Points& points) const;

 private:
  struct Note {
    std::string text;
    std::size_t first_point, points;
  };

  std::vector<Note> notes_;
  std::size_t points_ = 0;
};

/// The keys that were varied to no effect: whenever two points differ in that key alone, their results are
/// the same. `results` has a hash for each point from `first` on.
std::vector<std::string> keys_varied_in_vain(const Points& points, std::size_t first,
                                             const std::vector<std::string>& results);

}  // namespace backbook::analysis
