// The standard formula's charges and their aggregation, on doubles or on lanes. Articles are those of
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
  return min(charge, 1.0);
}

template <class Number>
Number lapse_shocked_up(const Shocks& shocks, const Number& rate) {
  return min(1.0, (1 + shocks.lapse_up) * rate);
}

template <class Number>
Number lapse_shocked_down(const Shocks& shocks, const Number& rate) {
  return max((1 - shocks.lapse_down) * rate, rate - shocks.lapse_down_limit);
}

template <class Number>
Number combine(const Number& a, const Number& b, double correlation) {
  return sqrt(max(a * a + b * b + 2 * correlation * a * b, 0.0));
}

template <class Number>
struct MarketCharges {
  Number interest = 0.0;
  Number down_binds = 0.0;  ///< 1 where the fall in rates gives the larger loss, else 0.
  Number equity = 0.0, property = 0.0, spread = 0.0;

  void set_interest(const Number& loss_if_up, const Number& loss_if_down) {
    interest = max(max(loss_if_up, loss_if_down), 0.0);
    down_binds = select(loss_if_down > loss_if_up, Number(1.0), Number(0.0));
  }

  /// Art. 164.
  [[nodiscard]] Number total(const Correlations& c) const {
    const Number with_interest = c.interest_down_equity * equity + c.interest_down_property * property +
                                 c.interest_down_spread * spread;
    const Number pairs = down_binds * interest * with_interest +
                         equity * (c.equity_property * property + c.equity_spread * spread) +
                         c.property_spread * property * spread;
    return sqrt(max(
        interest * interest + equity * equity + property * property + spread * spread + 2.0 * pairs, 0.0));
  }
};

template <class Number>
struct LifeCharges {
  Number mortality = 0.0, longevity = 0.0, expense = 0.0, lapse = 0.0, catastrophe = 0.0;

  /// Art. 136.
  [[nodiscard]] Number total(const Correlations& c) const {
    const Number squares = mortality * mortality + longevity * longevity + expense * expense + lapse * lapse +
                           catastrophe * catastrophe;
    const Number pairs = mortality * (c.mortality_longevity * longevity + c.mortality_expense * expense +
                                      c.mortality_catastrophe * catastrophe) +
                         longevity * (c.longevity_expense * expense + c.longevity_lapse * lapse) +
                         expense * (c.expense_lapse * lapse + c.expense_catastrophe * catastrophe) +
                         c.lapse_catastrophe * lapse * catastrophe;
    return sqrt(max(squares + 2.0 * pairs, 0.0));
  }
};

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

/// Art. 204, without its term in unit-linked expenses.
template <class Number>
Number operational_charge(const Operational& o, const Number& basic_scr, const Number& premiums,
                          const Number& last_premiums, const Number& best_estimate) {
  const Number excess_growth = max(premiums - (1 + o.premium_growth) * last_premiums, 0.0);
  return min(o.limit * basic_scr,
             max(o.premiums * (premiums + excess_growth), o.best_estimate * best_estimate));
}

/// Of one policy (Art. 251(1)(e)).
template <class Number>
Number capital_at_risk(const Number& death_benefit, const Number& best_estimate) {
  return max(death_benefit - best_estimate, 0.0);
}

/// Art. 248-251.
template <class Number>
Number minimum_capital(const MinimumCapital& m, const Number& guaranteed, const Number& discretionary,
                       const Number& capital_at_risk, const Number& scr, double absolute_floor) {
  const Number linear = m.guaranteed * max(guaranteed, 0.0) - m.discretionary * max(discretionary, 0.0) +
                        m.capital_at_risk * capital_at_risk;
  return max(clamp(linear, m.least * scr, m.most * scr), absolute_floor);
}

/// The risk margin is the sum over years t of this times SCR(t) P(t + 1) (Art. 37-39).
inline double cost_of_capital_in(const RiskMargin& r, int year) {
  return r.cost_of_capital * max(power(r.decay, year), r.least_weight);
}

}  // namespace backbook::solvency
