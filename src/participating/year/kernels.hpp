// What plain code may call in the kernel of the participating model.
#pragma once

#include "engine/model.hpp"
#include "numerics/isa.hpp"
#include "participating/plan.hpp"
#include "participating/recording.hpp"

namespace backbook::participating {

/// The market value of assets, in the plan's mix, at which the opening solvency ratio is as configured.
template <Isa>
std::optional<double> assets_for_opening_ratio(const Plan& plan);

template <Isa>
Accounts<double> opening_accounts(const Plan& plan);

template <Isa>
std::unique_ptr<Worker> make_projection_worker(const Plan& plan, const Sampling& sampling,
                                               const Recording& recording);

template <Isa>
std::vector<Sheet> trace_path(const Plan& plan, const Sampling& sampling, std::uint64_t path);

/// An upper estimate of one thread's state, on the widest lanes.
inline double insurer_bytes(const Plan& plan) {
  const bool by_cohort = plan.settings.output.cohorts || plan.settings.output.further_metrics ||
                         plan.has_segments || plan.settings.valuation_mode;
  constexpr double lane = 128, copies = 2;
  return copies * lane *
         (static_cast<double>(plan.cohorts.size()) * (by_cohort ? 30 : 8) +
          static_cast<double>(plan.holdings.lots.size()) * 11);
}

}  // namespace backbook::participating
