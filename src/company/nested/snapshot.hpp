// All of one node's state, as plain numbers.
#pragma once

#include "company/nested/node.hpp"
#include "company/plan.hpp"

namespace backbook::company {

struct NodeSnapshot {
  struct Holding {
    std::string of_class;
    double book = 0, cost = 0, was_below = 0;
    double market = not_applicable;  ///< Left out for a bond that its class's spread prices.
    double face = not_applicable, coupon = not_applicable, maturity = not_applicable;
    std::string issuer;
    std::optional<solvency::Rating> rating;

    [[nodiscard]] Holding part(double share, const std::string& of_issuer,
                               std::optional<solvency::Rating> rated) const {
      return {of_class,     share * book, share * cost, was_below, share * market,
              share * face, coupon,       maturity,     of_issuer, rated};
    }
  };

  std::uint64_t path = 0;
  int year = 0;
  double certainty_equivalent = 0;
  double own_funds = 0, scr = 0;  ///< Without any gap to the reported figures.

  SpotRates<double> spot;
  std::vector<double> spreads, past_yields;
  std::vector<std::vector<double>> past_participation;  ///< By segment.
  std::vector<ModelPoint> points;                       ///< As they stand, each with its `memory`.
  std::vector<Holding> holdings;
  std::vector<std::string> no_longer_long_term;  ///< The indices that have lost that treatment.
  double overheads = 0, price_level = 1, inflation_surprise = 0,
         yearly_surprise = 1;  ///< As in RunningCosts.
  double unit_linked_expenses = 0;
  OpeningState state;
  /// The dotted keys with which the rules would open as they stand.
  std::vector<std::pair<std::string, std::vector<double>>> rule_keys;
};

}  // namespace backbook::company
