// Finding the declaration behind a dotted key.
#pragma once

#include <optional>
#include <string>

#include "input/keys.hpp"

namespace backbook::analysis {

struct DeclaredKey {
  std::string dotted;  ///< Spelt as it is declared, or as `configuration` has a name that the user chose.
  KeyDescription::Type type;
  Range range;
};

/// Ignores case. Where several models declare the key, prefers the one that `configuration` chooses.
std::optional<DeclaredKey> find_key(const std::string& dotted, const Node& configuration);

/// The dotted keys under `configuration` whose last part is `name`.
std::vector<std::string> keys_ending_in(const std::string& name, const Node& configuration);

}  // namespace backbook::analysis
