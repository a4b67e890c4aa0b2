// The past yields, guarantees and participation rates that the opening books are built from.
#pragma once

#include "company/input/settings.hpp"

namespace backbook::company {

struct HistoryNeeds {
  /// How many years of one column are needed, and by which setting.
  struct Need {
    int years;
    std::string reason;

    void at_least(int more, const std::string& why) {
      if (more > years) *this = {more, why};
    }
  };

  Need yields, guarantees, participation;
};

/// Reads the key `history`: a table, or the values themselves.
void read_history_key(Section& root, Settings& settings);

/// Throws an InputError if it does not reach back as far as the other settings need.
History load_history(const Settings& settings, const Configuration& configuration);

/// The value so many years before year 0.
inline double years_ago(const std::vector<double>& values, int years) {
  return values[values.size() - 1 - years];
}

}  // namespace backbook::company
