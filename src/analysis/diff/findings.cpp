#include "analysis/diff/findings.hpp"

#include <algorithm>
#include <functional>

namespace backbook::analysis {

bool Difference::worse_than(const Difference& other) const {
  return std::pair(excess, relative_gap) > std::pair(other.excess, other.relative_gap);
}

std::size_t FileFindings::compared() const {
  std::size_t total = 0;
  for (const auto& [metric, found] : metrics) total += found.compared;
  return total;
}

std::size_t FileFindings::differing() const {
  std::size_t total = 0;
  for (const auto& [metric, found] : metrics) total += found.differing;
  return total;
}

void rank_among(std::vector<Difference>& worst, const Difference& difference, std::size_t most) {
  worst.insert(std::upper_bound(worst.begin(), worst.end(), difference, std::mem_fn(&Difference::worse_than)),
               difference);
  if (worst.size() > most) worst.pop_back();
}

}  // namespace backbook::analysis
