// What is learnt on a few paths of their own before the valuation. Being independent of the valuation's
// paths, the pilots leave its means unbiased. Their results do not depend on the number of threads.
#pragma once

#include "engine/simulate.hpp"
#include "studies/unit_linked/projector.hpp"

namespace backbook::unit_linked {

/// For each cohort, the mortality and lapse stresses from which it gains. `job` holds runs of single
/// stresses, each after the unstressed run of its basis. Empty if the rules spare none, or there is only one
/// cohort.
std::vector<Spared> find_spared(const Job& job, const Execution& execution);

/// Sets the coefficients of each value by regressing it on its run's control variates. `paths` is the size of
/// the valuation, with which the pilot grows.
void fit_controls(const Job& job, std::uint64_t paths, const Execution& execution,
                  std::vector<Value>& values);

}  // namespace backbook::unit_linked
