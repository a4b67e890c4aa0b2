#include "studies/unit_linked/standard_formula.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/sheet.hpp"
#include "input/layers.hpp"
#include "input/yaml.hpp"

namespace backbook::unit_linked {
namespace {

solvency::ModuleId module_of(Stress stress) {
  return solvency::module_tree().find(stress == Stress::equity       ? "equity_type_1"
                                      : stress == Stress::lapse_mass ? "mass_lapse"
                                                                     : name_of(stress));
}

const solvency::Rules& qis4_rules() {
  static const solvency::Rules figures = [] {
    Node solvency = Node::mapping();
    solvency.set("overrides", read_yaml(shipped_folder() / "data/solvency/qis4.yaml"));
    solvency::Rules rules;
    read_keys(solvency, [&](Section& keys) {
      solvency::read_overrides(keys, rules);
    }).problems.throw_if_any();
    return rules;
  }();
  return figures;
}

StandardFormula formula_of_qis4() {
  using enum Stress;
  return {
      .name = "QIS4",
      .rules = qis4_rules(),
      .stresses = {equity, interest_up, interest_down, mortality, lapse_up, lapse_down, lapse_mass, expense}};
}

StandardFormula formula_of_solvency_2(solvency::Edition edition) {
  using enum Stress;
  return {.name = edition == solvency::Edition::of_2016 ? "2016" : "2027",
          .rules = solvency::shipped_rules(edition),
          .stresses = {equity, interest_up, interest_down, mortality, longevity, catastrophe, lapse_up,
                       lapse_down, lapse_mass, expense},
          .shocks_yearly_lapse_rate = true,
          .instant_mass_lapse = true,
          .spares_gains = true,
          .binds_on_net = true};
}

double read_equity_fall(Section& keys, const solvency::Shocks& shocks) {
  constexpr std::string_view name = "symmetric_adjustment";
  const double adjustment = keys.number(
      {name, "The symmetric adjustment, which is added to the equity shock; not under QIS4.", "0%"},
      Range::rate(-1, 1));
  const double fall = shocks.equity_type_1 + adjustment;
  if (keys.sound() && (std::abs(adjustment) > shocks.symmetric_adjustment_limit || fall < 0 || fall >= 1)) {
    keys.problem(name,
                 fmt::format("it makes an equity shock of {}; these rules allow an adjustment of at most {} "
                             "either way, and the shock must be below 100%",
                             percent(fall), percent(shocks.symmetric_adjustment_limit)));
  }
  return fall;
}

}  // namespace

std::string_view name_of(Stress stress) {
  constexpr ByStress<std::string_view> names{{"equity", "interest_up", "interest_down", "mortality",
                                              "longevity", "catastrophe", "lapse_up", "lapse_down",
                                              "lapse_mass", "expense"}};
  return names[stress];
}

std::string_view name_of(Risk risk) {
  constexpr ByRisk<std::string_view> names{
      {"equity", "interest", "mortality", "longevity", "catastrophe", "lapse", "expense"}};
  return names[risk];
}

Risk risk_of(Stress stress) {
  using enum Risk;
  constexpr ByStress<Risk> risks{
      {equity, interest, interest, mortality, longevity, catastrophe, lapse, lapse, lapse, expense}};
  return risks[stress];
}

std::vector<Risk> StandardFormula::risks() const {
  std::vector<Risk> found;
  for (const Stress stress : stresses) {
    if (std::find(found.begin(), found.end(), risk_of(stress)) == found.end())
      found.push_back(risk_of(stress));
  }
  return found;
}

StandardFormula read_standard_formula(Section& solvency) {
  const std::size_t chosen = solvency.choice(
      {"rules",
       "The standard formula of the QIS4 study (2008), of Solvency II from 2016, or as revised from 2027.",
       "2016"},
      {"qis4", "2016", "2027"});
  StandardFormula formula = chosen == 0 ? formula_of_qis4()
                                        : formula_of_solvency_2(chosen == 1 ? solvency::Edition::of_2016
                                                                            : solvency::Edition::of_2027);
  solvency::read_overrides(solvency, formula.rules);
  formula.equity_fall = read_equity_fall(solvency, formula.rules.shocks);
  return formula;
}

solvency::Losses<double> losses_by_module(const ByStress<double>& losses) {
  solvency::Losses<double> by_module = solvency::no_losses<double>();
  for (std::size_t i = 0; i < losses.size(); ++i) by_module[module_of(static_cast<Stress>(i))] = losses.at(i);
  return by_module;
}

Charges charges_of(const StandardFormula& formula, const ByStress<double>& losses,
                   const ByStress<double>& deciding) {
  solvency::Charges<double> all;
  all.aggregate(formula.rules, solvency::module_tree().basic, losses_by_module(losses),
                losses_by_module(deciding));
  return {formula, all};
}

Charges::Charges(const StandardFormula& formula, const solvency::Charges<double>& all) {
  const solvency::ModuleTree& tree = solvency::module_tree();
  market = all[tree.market];
  life = all[tree.life];
  total = all[tree.basic];
  for (const Stress stress : formula.stresses) {
    const Risk risk = risk_of(stress);
    const solvency::ModuleId module = tree.find(name_of(risk)),
                             group = module < tree.market ? tree.market : tree.life;
    if (tree.modules[module].kind == solvency::Module::Kind::worst_of && all.binds(module_of(stress)) == 0)
      continue;
    binding[risk] = stress;
    modules[risk] = all[module];
    if (all[module] > 0 && all[group] > 0 && total > 0)
      reduction_factors[risk] =
          all.slope(formula.rules, tree.basic, group) * all.slope(formula.rules, group, module);
  }
}

}  // namespace backbook::unit_linked
