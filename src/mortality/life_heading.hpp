// What the heading of a life table's column says about its figures.
#pragma once

#include "mortality/mortality.hpp"

namespace backbook {

struct LifeHeading {
  /// Whether all of it is understood. If not, the rest is what some of its words say.
  bool is_understood = true;
  std::optional<Figures> figures;
  std::optional<Sex> sex;
  std::optional<int> year;
  std::optional<TableYears> years;
  std::optional<int> duration;  ///< As written, so from 0 or from 1.
  bool is_open = false;         ///< That duration and all later ones.
  bool is_ultimate = false;
  /// The age attained less the row's age, where actuarial notation such as q[x]+1 gives it.
  std::optional<int> years_older;
  bool mentions_selection = false, mentions_improvement = false;
};

/// Knows headings such as qx, qy, "lx (women)", 1960, "Born 1960", "Duration 2+" and q[x-1]+1.
LifeHeading read_life_heading(std::string_view heading);

}  // namespace backbook
