// Loads a scenario in which the input stands for the table that FUZZED_TABLE names.
#include <fmt/format.h>

#include <map>

#include "engine/scenario.hpp"
#include "fuzz.hpp"
#include "scratch_file.hpp"

namespace backbook {
namespace {

struct Place {
  std::string scenario, key;
  std::string value = "{}";  ///< With the file's path in place of the braces.
};

const Place& fuzzed_place() {
  static const std::map<std::string, Place> places{
      {"cash_flows", {"company", "policies.segments.disability", "{{product: cash_flows, file: {}}}"}},
      {"correlation", {"company", "market.correlation"}},
      {"curve", {"company", "market.opening_curve"}},
      {"eiopa", {"company", "market.opening_curve", "{{file: {}, country: Euro}}"}},
      {"history", {"company", "history"}},
      {"holdings", {"company", "assets.file"}},
      {"life_table", {"company", "mortality", "{{model: table, file: {}}}"}},
      {"market_paths", {"company", "market.scenario_file"}},
      {"policies", {"company", "policies.file"}},
      {"sales", {"company", "policies.new_business"}},
      {"swaps", {"company", "assets.swaps"}},
      {"unit_linked", {"unit_linked", "policies.file"}}};
  const char* name = std::getenv("FUZZED_TABLE");
  require(name != nullptr && places.contains(name), "FUZZED_TABLE names a table");
  return places.at(name);
}

/// With FUZZ_STRICTLY, a refusal is a finding too. That shows that the seeds reach the end of their reader.
void load(std::string_view table) {
  const Place& place = fuzzed_place();
  static const Layers base = read_layers(fmt::format("tests/fuzz/scenarios/{}.yaml", place.scenario));
  static const bool strictly = std::getenv("FUZZ_STRICTLY") != nullptr;
  const ScratchFile file(table);
  Layers layers = base;
  layers.tables = std::make_shared<SeenTables>();
  layers.apply({place.key, fmt::format(fmt::runtime(place.value), file.path())});
  try {
    load_scenario(layers);
  } catch (const InputError&) {
    if (strictly) throw;
  }
}

}  // namespace
}  // namespace backbook

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  backbook::load(backbook::as_text(data, size));
  return 0;
}
