// The charge for counterparty default (Art. 189-202), on doubles or on lanes. Collateral is left out, which
// is prudent.
#pragma once

#include <span>

#include "numerics/scalar_math.hpp"
#include "solvency/rules.hpp"

namespace backbook::solvency {

/// Of a bank (Art. 199).
inline double default_probability(const CounterpartyDefault& c, Rating rating) {
  if (rating == Rating::exempt) return 0;
  return rating == Rating::unrated ? c.probability_of_unrated_banks
                                   : c.probability[static_cast<std::size_t>(rating)];
}

/// `mitigation` is the fall in the market charge that the contract brings (Art. 192(3) and 196).
template <class Number>
Number loss_on_derivative(const CounterpartyDefault& c, const Number& value, const Number& mitigation,
                          bool margined) {
  return c.derivative_loss * max(value + (margined ? c.margined_mitigation : 1) * mitigation, 0.0);
}

/// Of a treaty with nothing recoverable, by the fall in the life charge that it brings (Art. 192(2)).
template <class Number>
Number loss_on_reinsurance(const Number& mitigation) {
  constexpr double lost = 0.5, counted = 0.5;
  return lost * counted * mitigation;
}

/// Per unit of a retail home loan (Art. 192(4) and 198).
inline double loss_on_mortgage(const CounterpartyDefault& c, double loan_to_value) {
  return std::max(1 - c.home_recovery * c.home_value / loan_to_value, c.least_mortgage_loss);
}

template <class Number>
struct Type1Exposure {
  Number probability;
  Number loss;  ///< Given default.

  /// Exposures to one name have the mean of their probabilities, weighted by their losses (Art. 199(1)).
  void add(const Type1Exposure& other) {
    loss += other.loss;
    probability += (other.probability - probability) * ratio(other.loss, loss, 0.0);
  }
};

/// Three or five standard deviations of the loss, and at most all of it (Art. 200 and 201).
template <class Number>
Number type_1_charge(std::span<const Type1Exposure<Number>> names) {
  Number variance = 0.0, total = 0.0;
  for (const auto& [p, loss] : names) {
    total += select(p > 0.0, loss, 0.0);
    variance += loss * loss * (1.5 * p * (1.0 - p) / (2.5 - p));
    for (const auto& [q, other] : names)
      variance += loss * other * ratio(p * (1.0 - p) * q * (1.0 - q), 1.25 * (p + q) - p * q, 0.0);
  }
  const Number deviation = sqrt(variance);
  return select(deviation <= 0.07 * total, 3.0 * deviation,
                select(deviation <= 0.2 * total, 5.0 * deviation, total));
}

/// Art. 202.
template <class Number>
Number type_2_charge(const CounterpartyDefault& c, const Number& losses, double overdue) {
  return c.type_2 * losses + c.overdue * overdue;
}

/// Art. 189.
template <class Number>
Number default_charge(const CounterpartyDefault& c, const Number& type_1, const Number& type_2) {
  return sqrt(type_1 * type_1 + 2 * c.types * type_1 * type_2 + type_2 * type_2);
}

}  // namespace backbook::solvency
