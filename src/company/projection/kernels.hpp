// What plain code may call in the kernels of the company's projection.
#pragma once

#include "company/plan.hpp"
#include "company/projection/recording.hpp"
#include "engine/model.hpp"
#include "numerics/isa.hpp"

namespace backbook::company {

/// The market value of assets, in the plan's mix, at which the opening solvency ratio is as configured.
template <Isa>
std::optional<double> assets_for_opening_ratio(const Plan& plan);

template <Isa>
OpeningFigures opening_figures(const Plan& plan);

template <Isa>
std::unique_ptr<Worker> make_projection_worker(const Plan& plan, const Sampling& sampling,
                                               const Recording& recording);

template <Isa>
std::vector<Sheet> trace_projection(const Plan& plan, const Sampling& sampling, std::uint64_t path);

}  // namespace backbook::company
