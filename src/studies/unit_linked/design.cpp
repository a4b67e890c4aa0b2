#include "studies/unit_linked/design.hpp"

namespace backbook::unit_linked {
namespace {

Shock single_shock(Stress stress, double intensity) {
  Shock shock{};
  shock[stress] = intensity;
  return shock;
}

Shock joint_shock(const StandardFormula& formula, const Findings& findings, double intensity) {
  Shock shock{};
  for (const Risk risk : formula.risks())
    shock[findings.binding[risk]] = intensity * findings.reduction_factors[risk];
  return shock;
}

}  // namespace

Design::Design(const Plan& plan) : runs_per_basis(1 + plan.settings.formula.stresses.size()) {
  const Settings& settings = plan.settings;
  standard = settings.lapse.dynamic ? plan.months : 0;
  sources = standard + 2 * runs_per_basis;
  averaged = sources + 2 * all_sources.size();
  joint = averaged + (settings.lapse.makes_two_runs() ? 2 * runs_per_basis : 0);
  scan = joint + (settings.single_equivalent_scenario ? 2 : 0);
  size = scan + settings.scan_steps * (settings.formula.risks().size() + 1);
}

Assessment assess(const Plan& plan, std::span<const double> values) {
  const StandardFormula& formula = plan.settings.formula;
  Assessment result;
  auto value = values.begin();
  for (const Basis basis : both_bases) {
    result.pvfp[basis] = *value++;
    for (const Stress stress : formula.stresses) result.losses[basis][stress] = result.pvfp[basis] - *value++;
  }
  result.discretionary_benefits = result.pvfp[Basis::gross] - result.pvfp[Basis::net];
  using Requirement = solvency::Requirement<double>;
  Requirement capital;
  capital.assess(formula.rules, losses_by_module(result.losses[Basis::net]),
                 losses_by_module(result.losses[Basis::gross]), result.discretionary_benefits,
                 {.unit_linked_expenses = 12 * plan.settings.expense * plan.policies},
                 formula.binds_on_net ? Requirement::Binding::net : Requirement::Binding::own);
  result.charges[Basis::gross] = {formula, capital.gross()};
  result.charges[Basis::net] = {formula, capital.net()};
  result.absorption = capital.absorption;
  result.operational = capital.operational;
  result.scr = capital.scr;
  return result;
}

Findings findings_of(const Plan& plan, std::span<const double> means) {
  const std::span lapse_factors = means.first(Design(plan).standard);
  const Charges gross = assess(plan, means.subspan(lapse_factors.size())).charges[Basis::gross];
  return {gross.binding, gross.reduction_factors, {lapse_factors.begin(), lapse_factors.end()}};
}

std::size_t runs_behind_findings(const Plan& plan) {
  const Design design(plan);
  if (design.joint == design.size) return 0;
  return design.runs_per_basis * (plan.settings.formula.binds_on_net ? 2 : 1);
}

std::vector<Run> standard_runs(const Plan& plan, const std::vector<double>& average_lapse_factors) {
  std::vector<Run> runs;
  for (const Basis basis : both_bases) {
    runs.push_back(make_run(plan, basis, {}, average_lapse_factors));
    for (const Stress stress : plan.settings.formula.stresses) {
      runs.push_back(make_run(plan, basis, single_shock(stress, 1), average_lapse_factors));
    }
  }
  return runs;
}

std::vector<Run> later_runs(const Plan& plan, const Findings& findings) {
  const Settings& settings = plan.settings;
  std::vector<Run> runs;
  if (settings.lapse.makes_two_runs()) runs = standard_runs(plan, findings.lapse_factors);
  if (settings.single_equivalent_scenario) {
    for (const Basis basis : both_bases)
      runs.push_back(make_run(plan, basis, joint_shock(settings.formula, findings, 1)));
  }
  for (int step = 1; step <= settings.scan_steps; ++step) {
    const double intensity = scan_intensity(plan, step);
    for (const Risk risk : settings.formula.risks()) {
      runs.push_back(make_run(plan, Basis::net, single_shock(findings.binding[risk], intensity)));
    }
    runs.push_back(make_run(plan, Basis::net, joint_shock(settings.formula, findings, intensity)));
  }
  return runs;
}

double scan_intensity(const Plan& plan, int step) {
  return static_cast<double>(step) / plan.settings.scan_steps;
}

}  // namespace backbook::unit_linked
