#include "numerics/roots.hpp"

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/tools/toms748_solve.hpp>

namespace backbook {

std::optional<double> find_root(const std::function<double(double)>& f, double low, double high) {
  const double at_low = f(low), at_high = f(high);
  if (at_low == 0) return low;
  if (at_high == 0) return high;
  if (!(at_low < 0 && at_high > 0) && !(at_low > 0 && at_high < 0)) return std::nullopt;
  std::uintmax_t steps = 300;
  const auto bracket = boost::math::tools::toms748_solve(f, low, high, at_low, at_high,
                                                         boost::math::tools::eps_tolerance<double>(), steps);
  return (bracket.first + bracket.second) / 2;
}

double integrate(const std::function<double(double)>& f, double from, double to, double tolerance) {
  constexpr unsigned deepest = 12;
  return boost::math::quadrature::gauss_kronrod<double, 31>::integrate(f, from, to, deepest, tolerance);
}

}  // namespace backbook
