// Usage: backbook_probe paths COUNT | operations COUNT
#include <cstdio>

#include "input/layers.hpp"
#include "probe.hpp"

namespace backbook {
namespace {

double generate_sharp_rise(std::uint64_t paths) {
  constexpr int years = 10, longest = 30;
  MarketSettings settings;
  Configuration configuration = read_keys(*read_layers("sharp-rise").merged.find("market"),
                                          [&](Section& keys) { settings = read_market(keys); });
  RunSettings run;
  const MarketPlan plan =
      plan_market({settings, years, longest, open_market(settings).spot}, configuration, run);
  return with_isa([&](auto isa) { return generate_paths<isa.value>(plan, paths); });
}

}  // namespace
}  // namespace backbook

int main(int argc, char** argv) {
  using namespace backbook;
  if (argc != 3) return 2;
  try {
    const double count = parse_option(argv[1], argv[2], Range::count(1, 1e15));
    std::printf("%g\n", std::string_view(argv[1]) == "paths"
                            ? generate_sharp_rise(static_cast<std::uint64_t>(count))
                            : with_isa([count](auto isa) { return multiply_and_add<isa.value>(count); }));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
