#include "numerics/sobol.hpp"

#include <boost/random/sobol.hpp>
#include <vector>

namespace backbook {

std::span<const SobolDirections> sobol_directions() {
  static const std::vector<SobolDirections> table = [] {
    std::vector<SobolDirections> directions(boost::random::default_sobol_table::max_dimension);
    boost::random::sobol engine(directions.size());
    for (std::size_t bit = 0; bit < directions[0].size(); ++bit) {
      // Boost walks in Gray-code order and skips the origin, so this point is one direction number alone.
      engine.seed((std::uint64_t{2} << bit) - 2);
      for (SobolDirections& dimension : directions)
        dimension[bit] = static_cast<std::uint32_t>(reverse_bits<std::uint64_t>(engine()));
    }
    return directions;
  }();
  return table;
}

}  // namespace backbook
