// The metrics of the unit-linked model, and the figures that follow from the runs' means.
#pragma once

#include "engine/results.hpp"
#include "studies/unit_linked/study.hpp"

namespace backbook::unit_linked {

inline constexpr Breakdown by_stress{"stresses.csv", "stress"};
inline constexpr Breakdown by_run{"two_runs.csv", "run"};
inline constexpr Breakdown by_intensity{"linearity.csv", "intensity"};

std::vector<Metric> metrics();

std::string_view name_of(Source source);
std::string_view name_of(Yearly item);
/// A metric's name on a basis: the plain one is net.
std::string on_basis(std::string_view metric, Basis basis);

std::vector<YearlyRow> yearly_rows(const Plan& plan);

struct Figure {
  Series series;
  double value;
};

/// Which figures there are depends on the plan alone. `means` follows the Design.
std::vector<Figure> figures_of(const Plan& plan, const std::vector<double>& means);

}  // namespace backbook::unit_linked
