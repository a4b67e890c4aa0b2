// Which columns of a life table hold its figures, and for whom.
#pragma once

#include "mortality/life_heading.hpp"

namespace backbook {

/// The rates of one year or one policy year. With neither, they are the ultimate or only ones.
struct Strand {
  int year = 0, policy_year = 0;

  bool operator<(const Strand& other) const {
    return std::pair(year, policy_year) < std::pair(other.year, other.policy_year);
  }
};

struct FigureColumn {
  Column column;
  std::string name;
  LifeHeading heading;
  Strand strand;
};

struct LifeLayout {
  /// Whether the columns are for years or policy years. If not, the rows may be.
  bool is_wide = false;
  std::vector<FigureColumn> columns;
};

/// Throws an InputError if there are no such columns, or if a column that would stay unread says that
/// those which are read do not serve everybody.
LifeLayout find_life_layout(const TableSource& source, const TableReader& table);

}  // namespace backbook
