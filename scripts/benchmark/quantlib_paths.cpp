// Generates correlated factors with QuantLib, in ten yearly steps, for comparison. It builds no yield curves.
// Standard input: the paths and the number of factors; each factor's kind (0 reverts, 1 is an index), speed,
// level or drift, and volatility; the correlation matrix.
#include <iostream>
#include <ql/math/randomnumbers/rngtraits.hpp>
#include <ql/methods/montecarlo/multipathgenerator.hpp>
#include <ql/processes/geometricbrownianprocess.hpp>
#include <ql/processes/ornsteinuhlenbeckprocess.hpp>
#include <ql/processes/stochasticprocessarray.hpp>

namespace {

double generate() {
  using namespace QuantLib;
  constexpr Size years = 10;
  Size paths = 0, factors = 0;
  std::cin >> paths >> factors;
  std::vector<ext::shared_ptr<StochasticProcess1D>> processes;
  for (Size i = 0; i < factors; ++i) {
    double is_index = 0, speed = 0, level = 0, volatility = 0;
    std::cin >> is_index >> speed >> level >> volatility;
    if (is_index != 0) {
      processes.emplace_back(ext::make_shared<GeometricBrownianMotionProcess>(1.0, level, volatility));
    } else {
      processes.emplace_back(ext::make_shared<OrnsteinUhlenbeckProcess>(speed, volatility, level, level));
    }
  }
  Matrix correlation(factors, factors);
  for (Real& cell : correlation) std::cin >> cell;

  const MultiPathGenerator<PseudoRandom::rsg_type> generator(
      ext::make_shared<StochasticProcessArray>(processes, correlation), TimeGrid(Time{years}, years),
      PseudoRandom::make_sequence_generator(factors * years, 1));
  double total = 0;
  for (Size path = 0; path < paths; ++path) total += generator.next().value[0].back();
  return total;
}

}  // namespace

int main() {
  try {
    std::cout << generate() << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
