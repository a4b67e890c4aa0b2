// The standard formula's single formulas, on doubles or on lanes. Articles are those of
// Delegated Regulation (EU) 2015/35.
#pragma once

#include "numerics/scalar_math.hpp"
#include "solvency/rules.hpp"

namespace backbook::solvency {

/// The share of a bond's value that is charged (Art. 176). A band includes its upper end.
template <class Number>
Number spread_charge(const SpreadBands& bands, const Number& modified_duration) {
  const Number duration = max(modified_duration, 1.0);
  Number charge = bands.start[0] + bands.per_year[0] * duration;
  for (std::size_t band = 1; band < SpreadBands::count; ++band) {
    const Number beyond = duration - SpreadBands::years * static_cast<double>(band);
    if (!any(beyond > 0.0)) break;
    charge = select(beyond > 0.0, bands.start[band] + bands.per_year[band] * beyond, charge);
  }
  if (bands.uncovered < 1) charge = 0.5 * (charge + min(charge, bands.uncovered));  // Art. 176(5).
  return min(charge, 1.0);
}

/// Art. 172, from the index at the last four year-ends, oldest first. Their trapezium stands in for the mean
/// of 36 months.
template <class Number>
Number symmetric_adjustment(const Shocks& shocks, const std::array<Number, 4>& index) {
  const Number mean = (0.5 * index[0] + index[1] + index[2] + 0.5 * index[3]) / 3.0;
  return clamp(0.5 * (index[3] / mean - (1 + shocks.symmetric_adjustment_margin)),
               -shocks.symmetric_adjustment_limit, shocks.symmetric_adjustment_limit);
}

/// Of one currency (Art. 188). Those of several add up.
template <class Number>
Number currency_charge(double shock, const Number& open_position) {
  return shock * abs(open_position);
}

/// Directive, Art. 103.
template <class Number>
Number solvency_capital(const Number& basic, const Number& absorbed_by_provisions, const Number& operational,
                        const Number& absorbed_by_taxes) {
  return basic - absorbed_by_provisions + operational - absorbed_by_taxes;
}

template <class Number>
Number lapse_shocked_up(const Shocks& shocks, const Number& rate) {
  return min(1.0, (1 + shocks.lapse_up) * rate);
}

template <class Number>
Number lapse_shocked_down(const Shocks& shocks, const Number& rate) {
  return max((1 - shocks.lapse_down) * rate, rate - shocks.lapse_down_limit);
}

/// The mass lapse of Berdin, Gründl and Kubitza (2017): a floor on every year's rate.
template <class Number>
Number lapse_with_lasting_mass(const Shocks& shocks, const Number& rate) {
  return max(rate, shocks.mass_lapse);
}

/// A gross charge holds the value of future discretionary benefits fixed (Art. 83(1)(c)).
template <class Number>
Number gross_loss(const Number& net_loss, const Number& discretionary_benefits,
                  const Number& stressed_discretionary_benefits) {
  return net_loss + discretionary_benefits - stressed_discretionary_benefits;
}

/// The loss-absorbing capacity of technical provisions, to be deducted (Art. 206).
template <class Number>
Number loss_absorption(const Number& gross, const Number& net, const Number& discretionary_benefits) {
  return max(min(gross - net, discretionary_benefits), 0.0);
}

/// What operational risk is measured by. Unit-linked business counts by its yearly expenses alone.
template <class Number>
struct Volumes {
  Number premiums = 0.0, last_premiums = 0.0, best_estimate = 0.0, unit_linked_expenses = 0.0;
};

/// Art. 204.
template <class Number>
Number operational_charge(const Operational& o, const Number& basic_scr, const Volumes<Number>& v) {
  const Number excess_growth = max(v.premiums - (1 + o.premium_growth) * v.last_premiums, 0.0);
  return min(o.limit * basic_scr,
             max(o.premiums * (v.premiums + excess_growth), o.best_estimate * v.best_estimate)) +
         o.unit_linked_expenses * v.unit_linked_expenses;
}

/// Of one policy (Art. 251(1)(e)).
template <class Number>
Number capital_at_risk(const Number& death_benefit, const Number& best_estimate) {
  return max(death_benefit - best_estimate, 0.0);
}

/// The parts of the best estimate.
template <class Number>
struct Provisions {
  Number guaranteed = 0.0, discretionary = 0.0, unit_linked = 0.0, other = 0.0;
};

/// Art. 251.
template <class Number>
Number linear_minimum_capital(const MinimumCapital& m, const Provisions<Number>& p,
                              const Number& capital_at_risk) {
  return m.guaranteed * max(p.guaranteed, 0.0) - m.discretionary * max(p.discretionary, 0.0) +
         m.unit_linked * max(p.unit_linked, 0.0) + m.other * max(p.other, 0.0) +
         m.capital_at_risk * capital_at_risk;
}

/// Art. 248.
template <class Number>
Number minimum_capital(const MinimumCapital& m, const Provisions<Number>& provisions,
                       const Number& capital_at_risk, const Number& scr, double absolute_floor) {
  const Number linear = linear_minimum_capital(m, provisions, capital_at_risk);
  return max(clamp(linear, m.least * scr, m.most * scr), absolute_floor);
}

/// The risk margin is the sum over years t of cost(t) SCR(t) P(t + 1) (Art. 37-39), where the SCR runs off
/// with the value of benefits and expenses. A payment in year j is part of that value at t = 0..j-1. So the
/// margin is SCR(0) times the mean of `weights[j]` over the payments' present values. This fills all of
/// `weights`.
template <class Number>
void fill_run_off_weights(const RiskMargin& r, const std::vector<Number>& price,
                          std::vector<Number>& weights) {
  weights[0] = 0.0;
  for (std::size_t j = 1; j < weights.size(); ++j) {
    const double cost = r.cost_of_capital * max(power(r.decay, static_cast<int>(j) - 1), r.least_weight);
    weights[j] = weights[j - 1] + cost * price[j] / price[j - 1];
  }
}

}  // namespace backbook::solvency
