// The table behind --cases: a column for each key, a row for each case, and perhaps a `case` column of names.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "input/layers.hpp"
#include "input/table_source.hpp"

namespace backbook::analysis {

struct Case {
  std::string name;  ///< Empty if the table names no cases.
  Position position;
  std::vector<std::string> values;  ///< YAML, by key. An empty one keeps the base value.
  bool is_optional = false;         ///< It is skipped where it has no effect.
};

struct Cases {
  std::vector<std::string> keys;
  std::vector<Case> rows;
  /// From the row that is called `*`: what the base gains, and so every case.
  std::vector<Override> common;
  Position common_row;
};

/// The tables that come with the program, by name.
std::map<std::string, std::filesystem::path> shipped_cases();
std::vector<std::string> shipped_case_names();

/// `base` is the scenario as written; it settles the spelling of the headings.
Cases read_cases(const TableSource& source, const Node& base, std::vector<std::string>& notes);

}  // namespace backbook::analysis
