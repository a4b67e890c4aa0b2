// What plain code may call in the kernels of the studies' insurer.
#pragma once

#include "company/projection/recording.hpp"
#include "studies/insurer/insurer.hpp"

namespace backbook::company::studies {

/// The market value of assets, in the plan's mix, at which the opening solvency ratio is as configured.
template <Isa>
std::optional<double> assets_for_opening_ratio(const Plan& plan);

template <Isa>
ShortcutFigures shortcut_figures(const Plan& plan);

template <Isa>
std::unique_ptr<Worker> make_shortcut_worker(const Plan& plan, const Sampling& sampling,
                                             const Recording& recording);

template <Isa>
std::vector<Sheet> trace_by_shortcut(const Plan& plan, const Sampling& sampling, std::uint64_t path);

template <Isa>
std::unique_ptr<Study::OnLanes> make_study_path(const Plan& plan);

}  // namespace backbook::company::studies
