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
  first_loss,
};
inline std::size_t net_loss(solvency::ModuleId risk) { return first_loss + 2 * risk; }
inline std::size_t gross_loss(solvency::ModuleId risk) { return net_loss(risk) + 1; }
inline std::size_t count() { return net_loss(solvency::module_tree().modules.size()); }
}  // namespace component

/// What is known of the company without any path.
template <class Number>
struct KnownFigures {
  Number assets_market, premiums, last_premiums, capital_at_risk;

  /// One path's, of a lane.
  [[nodiscard]] KnownFigures<double> at(std::size_t place) const {
    return {assets_market[place], premiums[place], last_premiums[place], capital_at_risk[place]};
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
  const solvency::Volumes<Number> volumes{known.premiums, known.last_premiums, best_estimate};
  position.capital.assess(settings.rules, position.losses, gross, discretionary, volumes);
  position.best_estimate = best_estimate;
  position.discretionary_benefits = discretionary;
  position.risk_margin =
      position.capital.without_market_risk(settings.rules, volumes) *
      ratio(components[component::weighted_benefits], components[component::benefits], 0.0);
  position.liabilities = best_estimate + position.risk_margin;
  position.own_funds = known.assets_market - position.liabilities;
  if (!settings.minimum_capital_floor) return;
  position.mcr = solvency::minimum_capital(
      settings.rules.minimum_capital, Number(best_estimate - discretionary), discretionary,
      known.capital_at_risk, position.capital.scr, *settings.minimum_capital_floor);
}

}  // namespace backbook::company
