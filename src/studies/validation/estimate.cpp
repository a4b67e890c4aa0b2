#include "studies/validation/estimate.hpp"

#include "statistics/moments.hpp"

namespace backbook::validation {

Estimate Estimate::certain(double value) {
  Estimate estimate{value};
  estimate.without_group.fill(value);
  return estimate;
}

double Estimate::standard_error() const {
  Moments spread;
  for (const double replicate : without_group) {
    if (std::isfinite(replicate)) spread.add(replicate);
  }
  return spread.jackknife_error();
}

}  // namespace backbook::validation
