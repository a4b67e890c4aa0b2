#include "probe.hpp"

#include <numeric>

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
  // If a lane's registers started alike, the compiler would work out only one of them.
  std::array<double, Lane::width> places{};
  std::iota(places.begin(), places.end(), 1.0);
  Lane a = Lane::load(places.data()), b = 2.0 * a, c = 3.0 * a, d = 4.0 * a, e = 5.0 * a, f = 6.0 * a;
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
