#include "probe.hpp"

#include "market/market_paths.hpp"

namespace backbook {

template <>
double generate_paths<this_isa>(const MarketPlan& plan, std::uint64_t paths) {
  MarketPaths generator(plan, {});
  Lane total = 0.0;
  for (std::uint64_t first = 0; first < paths; first += Lane::width) {
    generator.start(first);
    for (int year = 1; year <= plan.years; ++year) total += generator.advance().spot[10];
  }
  return sum(total);
}

template <>
double multiply_and_add<this_isa>(double operations) {
  const Lane factor = 1 - 1 / operations, term = 1 / operations;
  Lane a = 1.0, b = 2.0, c = 3.0, d = 4.0, e = 5.0, f = 6.0;
  for (auto rounds = static_cast<std::uint64_t>(operations / (2 * 6 * Lane::width)); rounds > 0; --rounds) {
    a = a * factor + term;
    b = b * factor + term;
    c = c * factor + term;
    d = d * factor + term;
    e = e * factor + term;
    f = f * factor + term;
  }
  return sum(a + b + c + d + e + f);
}

}  // namespace backbook
