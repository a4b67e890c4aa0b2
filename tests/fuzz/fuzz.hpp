// What the fuzz targets share. An InputError is a right answer to bad input; any other exception is a
// finding.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "input/table/table.hpp"

namespace backbook {

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

inline void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "Broken promise: %s\n", promise);
  std::abort();
}

/// Reads every cell in every way.
inline void read_all_cells(const std::string& file, const std::vector<std::string>& required) {
  try {
    TableReader table({file}, required);
    while (table.next()) {
      for (Column column = 0; column < std::min<std::size_t>(table.header().size(), 4); ++column) {
        const Range range = column % 2 == 0 ? Range::amount() : Range::share().without_high();
        require(range.holds(table.number(column, range)), "a number lies in its range");
        const std::optional<Date> date = table.is_date(column) ? table.date(column, 2026) : std::nullopt;
        require(!date || date->ok(), "a date exists");
        require(!table.is_number(column) || !table.text(column).empty(), "a number has text");
      }
    }
    table.finish();
  } catch (const InputError&) {
  }
}

}  // namespace backbook
