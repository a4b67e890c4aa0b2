// The parts of a risk-neutral valuation that are means over its paths, and the figures that follow from them.
// No maximum, root or ratio is ever averaged.
#pragma once

#include <span>

#include "company/input/settings.hpp"
#include "company/position.hpp"

namespace backbook::company {

namespace component {
enum : std::size_t {
  net_assets,  ///< Market assets less the best estimate.
  discretionary_benefits,
  benefits,           ///< With expenses, and before premiums.
  weighted_benefits,  ///< See solvency::fill_run_off_weights.
  unit_linked,        ///< The best estimate of these policies,
  without_profits,    ///< and of the others that have no participation.
  first_loss,
};
inline std::size_t net_loss(solvency::ModuleId risk) { return first_loss + 2 * risk; }
inline std::size_t gross_loss(solvency::ModuleId risk) { return net_loss(risk) + 1; }
inline std::size_t count() { return net_loss(solvency::module_tree().modules.size()); }
}  // namespace component

/// What is known of the company without any path.
template <class Number>
struct KnownFigures {
  Number assets_market, premiums, last_premiums, capital_at_risk, unit_linked_expenses;
  std::optional<solvency::ByTier<Number>> debt;

  /// One path's, of a lane.
  [[nodiscard]] KnownFigures<double> at(std::size_t place) const {
    KnownFigures<double> own{assets_market[place], premiums[place], last_premiums[place],
                             capital_at_risk[place], unit_linked_expenses[place]};
    if (debt) own.debt = {(*debt)[0][place], (*debt)[1][place], (*debt)[2][place]};
    return own;
  }
};

template <class Number>
void appraise(const SolvencySettings& settings, std::span<const Number> components,
              const KnownFigures<Number>& known, Position<Number>& position) {
  assert(components.size() >= component::count());
  solvency::Losses<Number> gross = position.losses;
  for (solvency::ModuleId risk = 0; risk < gross.size(); ++risk) {
    position.losses[risk] = components[component::net_loss(risk)];
    gross[risk] = components[component::gross_loss(risk)];
  }
  const Number best_estimate = known.assets_market - components[component::net_assets],
               discretionary = components[component::discretionary_benefits];
  const Number &unit_linked = components[component::unit_linked],
               &other = components[component::without_profits];
  const solvency::Volumes<Number> volumes{known.premiums, known.last_premiums, best_estimate - unit_linked,
                                          known.unit_linked_expenses};
  position.capital.assess(settings.rules, position.losses, gross, discretionary, volumes);
  position.best_estimate = best_estimate;
  position.discretionary_benefits = discretionary;
  position.risk_margin =
      position.capital.without_market_risk(settings.rules, volumes) *
      ratio(components[component::weighted_benefits], components[component::benefits], 0.0);
  position.provisions = best_estimate + position.risk_margin;
  if (settings.minimum_capital_floor) {
    position.mcr = solvency::minimum_capital<Number>(
        settings.rules.minimum_capital,
        {best_estimate - discretionary - unit_linked - other, discretionary, unit_linked, other},
        known.capital_at_risk, position.capital.scr, *settings.minimum_capital_floor);
  }
  position.count_own_funds(settings.rules, known.assets_market, known.debt);
}

}  // namespace backbook::company
