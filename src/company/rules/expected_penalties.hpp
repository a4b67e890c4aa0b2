// Book liabilities are net of the surrender penalties still expected
// (Berdin, Gründl and Kubitza 2017, equation 2).
#pragma once

#include "company/rules/interest_reserve.hpp"
#include "company/rules/rule.hpp"

namespace backbook::company {

struct ExpectedPenalties : Rule {
  static constexpr std::string_view section = "valuation";
  static constexpr bool reads_remaining_term = true;

  static std::optional<ExpectedPenalties> read(Section& keys) {
    const bool on = keys.flag(
        {"book_net_of_penalties", "Deduct expected surrender penalties from book liabilities.", "false"});
    return on ? std::optional(ExpectedPenalties{}) : std::nullopt;
  }

  template <class Number>
  struct State {
    Number deduction = 0.0;
  };

  void metrics(auto add) const {
    add({{"expected_penalties", Unit::amount,
          "With `book_net_of_penalties`: the expected surrender penalties that are deducted from book "
          "liabilities."},
         0},
        [](auto& own, auto&) { return own.deduction; });
  }

  template <class Number>
  void reserve(State<Number>& own, auto& company) const {
    const auto* interest_reserve = company.template state_of<InterestReserve>();
    own.deduction = 0.0;
    for (const auto& cohort : company.book.cohorts) {
      if (!cohort.is_savings()) continue;
      const Number book_value =
          interest_reserve != nullptr
              ? cohort.cash_values + company.plan->settings.rules.template get<InterestReserve>()->addition(
                                         *interest_reserve, cohort, company)
              : cohort.cash_values;
      own.deduction += book_value * (1 - company.book.after_penalty(cohort)) *
                       (1.0 - power(1.0 - cohort.lapse, cohort.remaining));
    }
    company.reserves.add("expected_penalties", -own.deduction);
  }
};

}  // namespace backbook::company
