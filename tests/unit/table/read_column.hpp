// Reads one column of a table into text, so that a test compares values and messages alike.
#pragma once

#include <fmt/format.h>

#include "input/table/table.hpp"
#include "scratch_file.hpp"

namespace backbook {

enum class As { numbers, rates, dates, text };

/// The values of column `x`, each followed by a space, or the error's message.
inline std::string read_column(const ScratchFile& file, As kind = As::numbers, TableSource source = {}) {
  source.file = file.path();
  source.key = "book";
  try {
    TableReader table(source, {"x"});
    const Column x = table.column("x");
    std::string values;
    while (table.next()) {
      if (kind == As::text) {
        values += fmt::format("{} ", table.text(x));
      } else if (kind != As::dates) {
        values += fmt::format("{} ", table.number(x, kind == As::rates ? Range::share() : Range{}));
      } else if (const std::optional<Date> date = table.date(x)) {
        values += fmt::format("{}-{}-{} ", int{date->year()}, unsigned{date->month()}, unsigned{date->day()});
      }
    }
    table.finish();
    return values;
  } catch (const InputError& error) {
    return error.what();
  }
}

inline std::string read_column(std::string_view text, As kind = As::numbers, const TableSource& source = {}) {
  return read_column(ScratchFile(text), kind, source);
}

}  // namespace backbook
