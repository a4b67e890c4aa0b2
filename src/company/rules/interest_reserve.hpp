// Germany's Zinszusatzreserve: guarantees above a reference rate are reserved for on the book balance sheet.
#pragma once

#include <algorithm>

#include "company/rules/rule.hpp"

namespace backbook::company {

struct InterestReserve : Rule {
  static constexpr std::string_view section = "valuation";
  static constexpr bool reads_remaining_term = true;
  static constexpr int yields_needed = 10, years_covered = 15;
  static constexpr double corridor_share = 0.09;

  bool corridor = false;
  std::optional<double> opening_reference;

  static std::optional<InterestReserve> read(Section& valuation) {
    std::optional<InterestReserve> rule;
    valuation.optional_section(
        {"interest_reserve", "Hold Germany's Zinszusatzreserve on the book balance sheet."},
        [&](Section& keys) {
          rule = {{},
                  keys.choice(
                      {"method", "The reference rate is the ten-year mean, or follows it within a corridor.",
                       "mean"},
                      {"mean", "corridor"}) == 1,
                  keys.optional_number(
                      {"opening_reference", "The reference rate in year 0. If absent, the mean."},
                      Range::rate(-0.05, 0.2))};
        });
    return rule;
  }

  template <class Number>
  struct State {
    Number reference_rate = 0.0, reserve = 0.0;

    /// The cohort's book value per unit of its cash value.
    [[nodiscard]] Number factor(const auto& cohort) const {
      return power(max((1.0 + cohort.guarantee) / (1.0 + reference_rate), 1.0),
                   std::min(cohort.remaining, years_covered));
    }
  };

  void metrics(auto add) const {
    add({{"interest_reserve", Unit::amount,
          "With `interest_reserve`: what the reserve adds to book liabilities."},
         0},
        [](auto& own, auto&) { return own.reserve; });
    add({{"reference_rate", Unit::rate,
          "With `interest_reserve`: the reference rate above which guarantees are reserved for."},
         0},
        [](auto& own, auto&) { return own.reference_rate; });
  }

  template <class Number>
  void open(State<Number>& own, auto& company) const {
    own.reference_rate =
        opening_reference ? Number(*opening_reference) : company.mean_past_yield(yields_needed);
  }

  void restate(const auto& own, const auto& /*company*/, auto set) const {
    set("valuation.interest_reserve.opening_reference", {own.reference_rate});
  }

  /// Under the corridor method the reference rate makes the smaller of two moves, and none if they disagree.
  template <class Number>
  void watch_market(State<Number>& own, auto& company, const auto& /*market*/) const {
    const Number to_mean = company.mean_past_yield(yields_needed) - own.reference_rate;
    const Number limit = corridor_share * (company.rate_10y - own.reference_rate);
    own.reference_rate += corridor ? clamp(to_mean, min(limit, 0.0), max(limit, 0.0)) : to_mean;
  }

  void reserve(auto& own, auto& company) const {
    own.reserve = 0.0;
    for (const auto& cohort : company.book.cohorts) {
      if (cohort.is_savings()) own.reserve += cohort.cash_values * (own.factor(cohort) - 1.0);
    }
    company.reserves.add("interest_reserve", own.reserve);
  }
};

}  // namespace backbook::company
