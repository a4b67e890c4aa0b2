// The supervisor caps or suspends surrenders once a trigger is passed.
#pragma once

#include "company/rules/rule.hpp"

namespace backbook::company {

struct Suspension : Rule {
  static constexpr std::string_view section = "policies";
  static constexpr bool ties_policies_together = true;

  std::optional<double> lapse_rate_above, solvency_ratio_below;
  double cap = 0;

  static std::optional<Suspension> read(Section& policies) {
    std::optional<Suspension> rule;
    policies.optional_section(
        {"suspension", "Cap or suspend surrenders once a trigger is passed."}, [&](Section& keys) {
          rule = {
              {},
              keys.optional_number(
                  {"lapse_rate_above",
                   "Surrenders are capped in a year in which more than this share wants to leave."},
                  Range::share()),
              keys.optional_number(
                  {"solvency_ratio_below",
                   "Surrenders are capped after a year-end with a solvency ratio below this."},
                  Range::rate(0, 10)),
              keys.number(
                  {"cap", "The lapse rate allowed while the cap applies; 0 suspends all surrenders.", "0%"},
                  Range::share())};
          if (keys.sound() && !rule->lapse_rate_above && !rule->solvency_ratio_below)
            keys.problem("", "has no trigger; give lapse_rate_above or solvency_ratio_below");
        });
    return rule;
  }

  template <class Number>
  struct State {
    Number capped = 0.0;
  };

  void metrics(auto add) const {
    add({{"surrenders_capped", Unit::rate,
          "With `suspension`: 1 in a year in which surrenders were held back."},
         1},
        [](auto& own, auto&) { return own.capped; });
  }

  void refuse_in_valuation(auto refuse) const {
    if (solvency_ratio_below)
      refuse("policies.suspension.solvency_ratio_below", "which has no solvency ratio after year 0");
  }

  template <class Number>
  void limit_surrenders(State<Number>& own, auto& company) const {
    auto& book = company.book;
    Number leaving = 0.0;
    for (const auto& cohort : book.cohorts)
      leaving += cohort.policies(company.year - 1) * book.requested_rate(cohort, company.year);
    const Number requested = ratio(leaving, book.totals.policies, 0.0);
    auto triggered = requested > lapse_rate_above.value_or(2);
    if (solvency_ratio_below) triggered = triggered | company.last_valuation.is_below(*solvency_ratio_below);
    const auto capped = triggered & (requested > cap);
    own.capped = select(capped, 1.0, 0.0);
    book.share_allowed = select(capped, cap / requested, 1.0);
  }
};

}  // namespace backbook::company
