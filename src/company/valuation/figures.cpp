#include "company/valuation/figures.hpp"

#include <fmt/format.h>

namespace backbook::company {
namespace {

struct ChargeMetric {
  std::string name, help;
  solvency::ModuleId module;
  bool gross;
};

/// One for each module that is reported: all net, and then all gross.
const std::vector<ChargeMetric>& charge_metrics() {
  static const std::vector<ChargeMetric> metrics = [] {
    const solvency::ModuleTree& tree = solvency::module_tree();
    std::vector<ChargeMetric> all;
    for (const bool gross : {false, true}) {
      for (const solvency::ModuleId module : tree.reported) {
        const std::string& name = tree.modules[module].name;
        all.push_back({fmt::format("scr_{}{}", name, gross ? "_gross" : ""),
                       fmt::format("Valuation: the {} charge for {} risk.", gross ? "gross" : "net", name),
                       module, gross});
      }
    }
    return all;
  }();
  return metrics;
}

}  // namespace

std::vector<ValuationFigure> valuation_figures(const Plan& plan, const KnownFigures<double>& known,
                                               double certainty_equivalent,
                                               std::span<const double> components) {
  const SolvencySettings& settings = plan.settings.solvency;
  const Risks& risks = plan.risks;
  Position<double> p;
  appraise(settings, components, known, p);
  const solvency::Requirement<double>& capital = p.capital;
  const bool has_tiers = settings.has_debt || settings.tax;

  using enum Unit;
  // clang-format off
  std::vector<ValuationFigure> figures{
    {{"certainty_equivalent", amount, "Valuation: the best estimate at zero volatility."}, certainty_equivalent},
    {{"assets_market", amount, "Valuation: the assets that `run` starts from."}, known.assets_market},
    {{"risk_margin", amount, "Valuation: by cost of capital, the SCR running off with the benefits."}, p.risk_margin},
    {{"liabilities_market", amount, "Valuation: best estimate, risk margin, debt and deferred tax, less any transitional deduction."}, p.liabilities()},
    {{"own_funds", amount, "Valuation: market assets less market liabilities, with subordinated debt counted back in, less any foreseeable dividend."}, p.own_funds},
    {{"debt_market", amount, "Valuation, with `debt`: the debt's value at today's rates and its spread at issue."}, p.debt, settings.has_debt},
    {{"eligible_own_funds", amount, "Valuation, with `debt` or `tax`: the own funds that count against the SCR."}, p.eligible, has_tiers},
    {{"eligible_restricted_tier_1", amount, "Valuation, with `debt` or `tax`: the tier 1 debt that counts as tier 1 against the SCR."}, p.eligible_by_tier.restricted, has_tiers},
    {{"eligible_tier_2", amount, "Valuation, with `debt` or `tax`: the tier 2 own funds that count against the SCR."}, p.eligible_by_tier.tier_2, has_tiers},
    {{"eligible_tier_3", amount, "Valuation, with `debt` or `tax`: the tier 3 own funds that count against the SCR."}, p.eligible_by_tier.tier_3, has_tiers},
    {{"eligible_own_funds_mcr", amount, "Valuation, with `minimum_capital` and `tax` or `debt`: the own funds that count against the MCR."}, p.eligible_for_mcr, has_tiers && settings.minimum_capital_floor},
    {{"deferred_tax", amount, "Valuation, with `tax`: the deferred tax liability; an asset is negative."}, p.deferred_tax, settings.tax.has_value()},
    {{"tax_absorption", amount, "Valuation, with `tax`: the loss-absorbing capacity of deferred taxes."}, capital.tax_absorption, settings.tax.has_value()},
    {{"surplus_funds", amount, "Valuation, with `surplus_funds`: the part of the profit-sharing reserve that counts as own funds."}, known.surplus_funds, known.surplus_funds > 0},
    {{"volatility_adjustment", rate, "Valuation, with `volatility_adjustment`: what is added to the liabilities' discount curve."}, known.volatility_adjustment, plan.settings.valuation.volatility_adjustment.has_value()},
    {{"transitional_deduction", amount, "Valuation, with `transitional`: what is deducted from the technical provisions."}, known.transitional, settings.transitional.has_value()},
    {{"own_funds_gap", amount, "Valuation, with `reported`: the reported own funds less the model's. Every figure of own funds includes it."}, p.own_funds_gap, settings.reported.has_value()},
    {{"scr_gap", amount, "Valuation, with `reported`: the part of the SCR that brings the model's to the reported one."}, capital.gap, settings.reported.has_value()},
    {{"scr", amount, "Valuation: bscr less loss_absorption and any tax_absorption, plus scr_operational."}, capital.scr},
    {{"solvency_ratio", rate, "Valuation: eligible own funds over the SCR."}, p.solvency_ratio()},
    {{"mcr", amount, "Valuation: the minimum capital requirement, with `minimum_capital`."}, settings.minimum_capital_floor ? p.mcr : not_applicable},
    {{"bscr", amount, "Valuation: the basic SCR, gross: discretionary benefits keep their unstressed value."}, capital.gross()[risks.basic]},
    {{"nscr", amount, "Valuation: the basic SCR, net: participation reacts."}, capital.net()[risks.basic]},
    {{"loss_absorption", amount, "Valuation: the loss-absorbing capacity of technical provisions: bscr less nscr, and at most fdb."}, capital.absorption},
    {{"scr_operational", amount, "Valuation: the charge for operational risk."}, capital.operational},
  };
  for (const ChargeMetric& charge : charge_metrics())
    figures.push_back({{charge.name, amount, charge.help}, (charge.gross ? capital.gross() : capital.net())[charge.module], plan.may_bear(charge.module)});
  figures.insert(figures.end(), {
    {{"interest_loss_up", amount, "Valuation: the net loss if rates rise; a gain is negative."}, p.losses[risks.interest_up]},
    {{"interest_loss_down", amount, "Valuation: the net loss if rates fall."}, p.losses[risks.interest_down]},
    {{"lapse_loss_up", amount, "Valuation: the net loss from more lapses."}, p.losses[risks.lapse_up]},
    {{"lapse_loss_down", amount, "Valuation: the net loss from fewer lapses."}, p.losses[risks.lapse_down]},
    {{"lapse_loss_mass", amount, "Valuation: the net loss from a mass lapse."}, p.losses[risks.mass_lapse]},
  });
  // clang-format on
  return figures;
}

}  // namespace backbook::company
