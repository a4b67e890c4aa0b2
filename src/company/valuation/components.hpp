// The parts of a risk-neutral valuation that are means over its paths, and the figures that follow from them.
// No maximum, root or ratio is ever averaged.
#pragma once

#include <span>

#include "company/input/settings.hpp"
#include "company/position.hpp"
#include "company/risks.hpp"
#include "solvency/counterparty.hpp"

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
/// The first component of the run that gives this one.
inline std::size_t run_of(std::size_t component) {
  const std::size_t place = component % count();
  return component - (place < first_loss ? place : (place - first_loss) % 2);
}
/// With a volatility adjustment, those of a valuation without it follow, which give the risk margin.
inline std::size_t count_in_all(const Settings& settings) {
  return count() * (settings.valuation.volatility_adjustment ? 2 : 1);
}
}  // namespace component

/// What is known of the company without any path.
template <class Number>
struct KnownFigures : BalanceSheet<Number> {
  struct Bank {
    Number cash = 0.0, swaps = 0.0, gain_if_up = 0.0, gain_if_down = 0.0;
  };

  Number premiums = 0.0, last_premiums = 0.0, unit_linked_expenses = 0.0;
  Number concentration = 0.0, mortgage_losses = 0.0, volatility_adjustment = 0.0;
  std::vector<Bank> banks;  ///< As the plan's counterparties.

  /// All its numbers, in a fixed order.
  [[nodiscard]] std::vector<Number> numbers() const {
    std::vector<Number> all;
    visit(*this, [&](const Number& number) { all.push_back(number); });
    return all;
  }

  static KnownFigures of_numbers(const std::vector<Number>& all, int of_year) {
    KnownFigures known;
    known.year = of_year;
    known.banks.resize((all.size() - known.numbers().size()) / (sizeof(Bank) / sizeof(Number)));
    auto next = all.begin();
    visit(known, [&](Number& number) { number = *next++; });
    return known;
  }

  /// One path's, of a lane.
  [[nodiscard]] KnownFigures<double> at(std::size_t place) const {
    std::vector<double> own;
    visit(*this, [&](const Number& number) { own.push_back(number[place]); });
    return KnownFigures<double>::of_numbers(own, this->year);
  }

 private:
  static void visit(auto& k, const auto& use) {
    for (auto* number : {&k.assets_market, &k.book_equity, &k.surplus_funds, &k.transitional, &k.share_of_gap,
                         &k.capital_at_risk, &k.premiums, &k.last_premiums, &k.unit_linked_expenses,
                         &k.concentration, &k.mortgage_losses, &k.volatility_adjustment})
      use(*number);
    for (auto& of_tier : k.debt) use(of_tier);
    for (auto& bank : k.banks) {
      for (auto* number : {&bank.cash, &bank.swaps, &bank.gain_if_up, &bank.gain_if_down}) use(*number);
    }
  }
};

/// Takes what the treaty recovers off both losses from a mass lapse. Returns the exposure to the reinsurer,
/// if that bears a charge.
template <class Number>
std::vector<solvency::Type1Exposure<Number>> reinsure(const SolvencySettings& settings,
                                                      const solvency::Rules& rules,
                                                      solvency::Losses<Number>& net,
                                                      solvency::Losses<Number>& gross) {
  static const Risks risks;
  if (!settings.treaty) return {};
  const auto life_charge = [&] {
    solvency::Charges<Number> charges;
    charges.aggregate(rules, risks.life, gross, net);
    return charges[risks.life];
  };
  const Number without = life_charge(),
               recovery = settings.treaty->share_covered * max(net[risks.mass_lapse], 0.0);
  net[risks.mass_lapse] -= recovery;
  gross[risks.mass_lapse] -= recovery;
  if (!settings.counterparty) return {};
  return {{settings.treaty->default_probability,
           solvency::loss_on_reinsurance<Number>(max(without - life_charge(), 0.0))}};
}

/// The part of the default charge that the risk margin covers, if there is any.
template <class Number>
std::optional<Number> charge_for_insurance_debts(
    const SolvencySettings& settings, const solvency::CounterpartyDefault& rules,
    const std::vector<solvency::Type1Exposure<Number>>& reinsurers) {
  const CounterpartySettings terms = settings.counterparty.value_or(CounterpartySettings{});
  if (reinsurers.empty() && terms.receivables + terms.overdue == 0) return std::nullopt;
  return solvency::default_charge(rules, solvency::type_1_charge<Number>(reinsurers),
                                  solvency::type_2_charge<Number>(rules, terms.receivables, terms.overdue));
}

/// `names` starts with any reinsurer. A bank's swaps count with what they take off the gross market charge.
template <class Number>
Number charge_for_defaults(const SolvencySettings& settings, const KnownFigures<Number>& known,
                           const solvency::Losses<Number>& net, const solvency::Losses<Number>& gross,
                           std::vector<solvency::Type1Exposure<Number>> names) {
  static const Risks risks;
  const solvency::Rules& law = settings.rules_in(known.year);
  const solvency::CounterpartyDefault& rules = law.counterparty;
  const CounterpartySettings terms = settings.counterparty.value_or(CounterpartySettings{});
  const auto market_charge_without = [&](const typename KnownFigures<Number>::Bank& bank) {
    std::array losses{gross, net};
    for (solvency::Losses<Number>& of_basis : losses) {
      of_basis[risks.interest_up] += bank.gain_if_up;
      of_basis[risks.interest_down] += bank.gain_if_down;
    }
    solvency::Charges<Number> charges;
    charges.aggregate(law, risks.market, losses[0], losses[1]);
    return charges[risks.market];
  };
  for (std::size_t i = 0; i < known.banks.size(); ++i) {
    const auto& bank = known.banks[i];
    const Number mitigation = max(market_charge_without(bank) - market_charge_without({}), 0.0);
    const solvency::Type1Exposure<Number> exposure{
        settings.exposures[i].default_probability,
        bank.cash + solvency::loss_on_derivative(rules, bank.swaps, mitigation, terms.margined)};
    settings.exposures[i].is_of_last_name ? names.back().add(exposure) : names.push_back(exposure);
  }
  return solvency::default_charge(
      rules, solvency::type_1_charge<Number>(names),
      solvency::type_2_charge<Number>(rules, known.mortgage_losses + terms.receivables, terms.overdue));
}

/// Concentration and default are scenarios in the net calculation too (Art. 206(2)), but are not run. They
/// keep the share of their loss that the spread shock keeps, or without one that of the shocks to equities
/// and property.
template <class Number>
Number share_not_absorbed(const solvency::Losses<Number>& net, const solvency::Losses<Number>& gross) {
  static const Risks risks;
  Number net_on_pools = 0.0, gross_on_pools = 0.0;
  for (const solvency::ModuleId risk : risks.pools) {
    net_on_pools += net[risk];
    gross_on_pools += gross[risk];
  }
  return clamp(ratio(net[risks.spread], max(gross[risks.spread], 0.0),
                     ratio(net_on_pools, max(gross_on_pools, 0.0), 1.0)),
               0.0, 1.0);
}

/// `components` has either count() or count_in_all() entries.
template <class Number>
void appraise(const SolvencySettings& settings, std::span<const Number> components,
              const KnownFigures<Number>& known, Position<Number>& position) {
  static const Risks risks;
  assert(components.size() % component::count() == 0);
  const solvency::Rules& rules = settings.rules_in(known.year);
  solvency::Losses<Number> gross = position.losses;
  for (solvency::ModuleId risk = 0; risk < gross.size(); ++risk) {
    position.losses[risk] = components[component::net_loss(risk)];
    gross[risk] = components[component::gross_loss(risk)];
  }
  const auto charge_for = [&](solvency::ModuleId risk) { return max(position.losses[risk], 0.0); };
  position.lapse_charges = {charge_for(risks.lapse_up), charge_for(risks.lapse_down),
                            charge_for(risks.mass_lapse)};
  const auto reinsurers = reinsure(settings, rules, position.losses, gross);
  gross[risks.concentration] = position.losses[risks.concentration] = known.concentration;
  gross[risks.default_risk] = charge_for_defaults(settings, known, position.losses, gross, reinsurers);
  const Number kept = share_not_absorbed(position.losses, gross);
  for (const solvency::ModuleId risk : {risks.concentration, risks.default_risk})
    position.losses[risk] = kept * gross[risk];

  const Number best_estimate = known.assets_market - components[component::net_assets] - known.surplus_funds,
               discretionary = components[component::discretionary_benefits] - known.surplus_funds,
               unit_linked = components[component::unit_linked],
               other = components[component::without_profits];
  const solvency::Volumes<Number> volumes{known.premiums, known.last_premiums, best_estimate - unit_linked,
                                          known.unit_linked_expenses};
  position.capital.assess(rules, position.losses, gross, discretionary, volumes);
  position.best_estimate = best_estimate;
  position.parts = {best_estimate - discretionary - unit_linked - other, discretionary, unit_linked, other};
  position.other_reserves = 0.0;
  position.volatility_adjustment = known.volatility_adjustment;
  if (components.size() > component::count()) {
    Position<Number> on_basic_curve;
    appraise(settings, components.subspan(component::count()), known, on_basic_curve);
    position.risk_margin = on_basic_curve.risk_margin;
  } else {
    position.risk_margin =
        position.capital.without_market_risk(
            rules, volumes, charge_for_insurance_debts(settings, rules.counterparty, reinsurers)) *
        ratio(components[component::weighted_benefits], components[component::benefits], 0.0);
  }
  position.settle(settings, known);
}

}  // namespace backbook::company
