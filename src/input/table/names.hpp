// Matching the names in a header with those that a reader asks for.
#pragma once

#include <array>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "input/table/table.hpp"

namespace backbook::tabular {

/// Between the parts of a name whose header has several rows.
inline constexpr std::string_view between_header_rows = " / ";

class NameIndex {
 public:
  /// No name finds the `hidden` places.
  explicit NameIndex(const std::vector<std::string>& names, const std::set<std::size_t>& hidden = {});

  /// The columns that go by `name`: those spelt exactly so, or else whatever their case and spacing, or else
  /// without their unit or the header rows above. An empty name is the first column that has none.
  [[nodiscard]] std::vector<std::size_t> places_of(std::string_view name) const;

 private:
  std::array<std::map<std::string, std::vector<std::size_t>, std::less<>>, 3> by_closeness_;
};

/// What an option of the table says about one of our columns, if anything.
template <class Value>
const Value* option_for(const TableSource::ByName<Value>& option, std::string_view ours) {
  for (const auto& [name, value] : option) {
    if (name_key(name) == name_key(ours)) return &value;
  }
  return nullptr;
}

/// Whether an option that is a list of columns has this one.
bool lists(const std::vector<std::string>& option, std::string_view name);

/// Whether two cells say the same, whatever their case and spacing, or are equal numbers.
bool is_same_value(std::string_view one, std::string_view other);

/// The file's name for one of our columns.
std::string their_name(const TableSource& source, std::string_view ours);

/// "history.decimal", or "--decimal" for a file on the command line.
std::string option_name(const TableSource& source, std::string_view option);

/// How the user sets an option of this table: "set history.decimal to point or comma".
std::string how_to_set(const TableSource& source, std::string_view option, std::string_view values);

/// The same after ", or ", for an option that only a key can set. Empty for a file on the command line.
std::string or_set(const TableSource& source, std::string_view option, std::string_view values);

/// The remedy for a missing column, given the header.
std::string how_to_name_column(const TableSource& source, std::string_view ours,
                               const std::vector<std::string>& names);

}  // namespace backbook::tabular
