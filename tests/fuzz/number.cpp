#include <fmt/format.h>

#include <cmath>

#include "fuzz.hpp"
#include "input/table/cell_number.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace backbook;
  const std::string_view text = as_text(data, size);
  const tabular::NumberReadings cell = tabular::read_cell_number(text);
  if (const std::optional<double> value = parse_number(text)) {
    require(std::isfinite(*value), "a number is finite");
    require(parse_number(fmt::format("{}", *value)) == value, "a number reads back");
    require(!cell.with_point || cell.with_point == value, "a table and a configuration agree");
  }
  for (const char mark : {'.', ','}) {
    const std::optional<double> quick = tabular::read_plain_number(text, mark);
    require(!quick || quick == (mark == '.' ? cell.with_point : cell.with_comma),
            "the quick way agrees with the full one");
  }
  return 0;
}
