#include "analysis/sweep/shard.hpp"

#include <fmt/format.h>

#include <vector>

#include "analysis/sweep/values.hpp"
#include "analysis/words.hpp"
#include "input/errors.hpp"
#include "input/number.hpp"

namespace backbook::analysis {

Shard Shard::parse(const std::string& text) {
  const std::vector<std::string> parts = split(text, '/');
  if (parts.size() != 2)
    throw InputError({}, "--shard", in_quotes(text) + " is not I/N; write 2/4 for the second of four");
  const double total = parse_option("--shard", parts[1], Range::count(1, most_sweep_points));
  return {static_cast<std::size_t>(parse_option("--shard", parts[0], Range::count(1, total))),
          static_cast<std::size_t>(total)};
}

std::string Shard::text() const { return fmt::format("{}/{}", number, count); }

}  // namespace backbook::analysis
