// An Estimator's figures with their standard errors, from leaving out each of the Sampling's groups in turn.
#pragma once

#include "engine/model.hpp"

namespace backbook {

/// A row for each of the layout's estimates. The estimator has seen the first `paths` paths.
std::vector<Statistic> jackknifed_figures(const Layout& layout, const Estimator& estimator,
                                          const Sampling& sampling, std::uint64_t paths);

}  // namespace backbook
