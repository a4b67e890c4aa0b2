#include "unit_linked/standard_formula.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/sheet.hpp"
#include "input/layers.hpp"
#include "input/yaml.hpp"
#include "solvency/standard_formula.hpp"

namespace backbook::unit_linked {
namespace {

bool is_market(Risk risk) { return risk == Risk::equity || risk == Risk::interest; }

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

StandardFormula formula_of_2016() {
  using enum Stress;
  return {.name = "2016",
          .rules = solvency::shipped_rules(solvency::Edition::of_2016),
          .stresses = {equity, interest_up, interest_down, mortality, longevity, catastrophe, lapse_up,
                       lapse_down, lapse_mass, expense},
          .shocks_yearly_lapse_rate = true,
          .instant_mass_lapse = true,
          .spares_gains = true,
          .binds_on_net = true};
}

double read_equity_fall(Section& keys, const solvency::Shocks& shocks) {
  constexpr std::string_view name = "symmetric_adjustment";
  const double adjustment =
      keys.number({name, "Added to the equity shock; rules of 2016.", "0%"}, Range::rate(-1, 1));
  const double fall = shocks.equity_type_1 + adjustment;
  if (keys.sound() && (std::abs(adjustment) > shocks.symmetric_adjustment_limit || fall < 0 || fall >= 1)) {
    keys.problem(name,
                 fmt::format("it makes an equity shock of {}; these rules allow an adjustment of at most {} "
                             "either way, and the shock must be below 100%",
                             percent(fall), percent(shocks.symmetric_adjustment_limit)));
  }
  return fall;
}

/// The charge for market risk, or else for life underwriting risk.
double group_charge(const StandardFormula& formula, const ByRisk<Stress>& binding,
                    const ByRisk<double>& modules, bool market) {
  using enum Risk;
  const solvency::Correlations& correlations = formula.rules.correlations;
  if (market) {
    const double down_binds = binding[interest] == Stress::interest_down ? 1 : 0;
    return solvency::MarketCharges<double>{modules[interest], down_binds, modules[equity]}.total(
        correlations);
  }
  return solvency::LifeCharges<double>{modules[mortality], modules[longevity], modules[expense],
                                       modules[lapse], modules[catastrophe]}
      .total(correlations);
}

/// The slope of a risk's group charge in that risk. The charge's square is a quadratic form, so a central
/// difference of it is exact for any step.
double slope_in_group(const StandardFormula& formula, const Charges& charges, Risk risk, double group) {
  const auto square_with = [&](double step) {
    ByRisk<double> modules = charges.modules;
    modules[risk] += step;
    return std::pow(group_charge(formula, charges.binding, modules, is_market(risk)), 2);
  };
  return (square_with(group) - square_with(-group)) / (4 * group * group);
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
      {"rules", "The standard formula of the QIS4 study (2008), or of Solvency II from 2016.", "2016"},
      {"qis4", "2016"});
  StandardFormula formula = chosen == 0 ? formula_of_qis4() : formula_of_2016();
  solvency::read_overrides(solvency, formula.rules);
  formula.equity_fall = read_equity_fall(solvency, formula.rules.shocks);
  return formula;
}

ByRisk<Stress> binding_stresses(const StandardFormula& formula, const ByStress<double>& losses) {
  ByRisk<Stress> binding{};
  ByRisk<bool> seen{};
  for (const Stress stress : formula.stresses) {
    const Risk risk = risk_of(stress);
    if (!seen[risk] || losses[stress] > losses[binding[risk]]) binding[risk] = stress;
    seen[risk] = true;
  }
  return binding;
}

Charges aggregate(const StandardFormula& formula, const ByStress<double>& losses,
                  const ByRisk<Stress>& binding) {
  const std::vector<Risk> risks = formula.risks();
  Charges charges{binding};
  for (const Risk risk : risks) charges.modules[risk] = std::max(0.0, losses[binding[risk]]);

  const double correlation = formula.rules.correlations.market_life;
  charges.market = group_charge(formula, binding, charges.modules, true);
  charges.life = group_charge(formula, binding, charges.modules, false);
  charges.total = solvency::combine(charges.market, charges.life, correlation);
  for (const Risk risk : risks) {
    const double own = is_market(risk) ? charges.market : charges.life;
    const double other = is_market(risk) ? charges.life : charges.market;
    if (charges.modules[risk] == 0 || own == 0 || charges.total == 0) continue;
    charges.reduction_factors[risk] =
        (own + correlation * other) / charges.total * slope_in_group(formula, charges, risk, own);
  }
  return charges;
}

}  // namespace backbook::unit_linked
