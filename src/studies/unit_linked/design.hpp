// The runs that a study makes, and where their means stand among the ingredients.
#pragma once

#include <span>

#include "studies/unit_linked/projector.hpp"

namespace backbook::unit_linked {

inline constexpr std::array both_bases{Basis::gross, Basis::net};
template <class Value>
using ByBasis = EnumArray<Basis, Value, 2>;

/// The first index of each part of the ingredients, in their order. The lapse factors, by month, start at 0.
struct Design {
  std::size_t runs_per_basis = 0;  ///< The unstressed run, then one for each stress.
  std::size_t standard = 0;        ///< The standard formula's runs: gross, then net.
  std::size_t sources = 0;         ///< Of the unstressed runs: gross, then net.
  std::size_t averaged = 0;        ///< The standard formula again, at average lapse rates.
  std::size_t joint = 0;           ///< The single equivalent scenario: gross, then net.
  std::size_t scan = 0;            ///< For each intensity: each risk alone, then all together.
  std::size_t size = 0;

  explicit Design(const Plan& plan);
};

/// One evaluation of the standard formula.
struct Assessment {
  ByBasis<double> pvfp{};
  ByBasis<ByStress<double>> losses{};
  ByBasis<Charges> charges{};
  double discretionary_benefits = 0, absorption = 0, operational = 0, scr = 0;
};

/// `values` starts with the mean values of `standard_runs`.
Assessment assess(const Plan& plan, std::span<const double> values);

/// What the later runs need to know of the standard ones.
struct Findings {
  ByRisk<Stress> binding{};
  ByRisk<double> reduction_factors{};
  std::vector<double> lapse_factors;  ///< Their mean over the paths, by month.
};

Findings findings_of(const Plan& plan, std::span<const double> means);

/// How many of the standard runs, from the first, the findings that are in use depend on.
std::size_t runs_behind_findings(const Plan& plan);

std::vector<Run> standard_runs(const Plan& plan, const std::vector<double>& average_lapse_factors = {});
/// The runs from `Design::averaged` on.
std::vector<Run> later_runs(const Plan& plan, const Findings& findings);

/// The share of the full shocks at a step of the linearity scan, which counts from 1.
double scan_intensity(const Plan& plan, int step);

}  // namespace backbook::unit_linked
