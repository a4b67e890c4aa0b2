// What a model point, or a class of them, loses from a life shock in the certainty-equivalent scenario. For
// kernels only.
#pragma once

#include "company/policies/policy_classes.hpp"
#include "company/valuation/point_values.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

struct LifeShock {
  solvency::ModuleId risk;
  PolicyShock shock;
  std::size_t life_case = 0;
  std::optional<std::size_t> paid_up_case;  ///< If policies may stop their premiums instead of leaving.

  [[nodiscard]] bool reaches(const Cohort& cohort, const Plan& plan,
                             const std::vector<LifeCase>& cases) const {
    return cases[life_case].reschedules(plan.segments[cohort.segment]) ||
           (cohort.lapses && shock.moves_lapses());
  }
};

/// Each is above 0 where it holds.
template <class Number>
struct Margins {
  Number loses;
  Number stops = -1.0;  ///< Its premiums, since that is the way out that costs most (Art. 142(6)).
};

/// How the groups fare under one shock.
template <class Number>
struct LifeTrial {
  PointValues<Number> shocked, paid_up;

  /// `policies` is a PointUnderCases or a PolicyClass, which is worth `value` without the shock.
  [[nodiscard]] Margins<Number> margins(const LifeShock& life, const Company& company, const Cohort& cohort,
                                        const auto& policies, const Number& value) const {
    const Segment& segment = company.plan->segments[cohort.segment];
    const Number rise = shocked.of(policies.under(life.life_case)) - value, noise = 1e-11 * abs(value);
    if (!life.paid_up_case || !segment.traits.pays_surrenders || !policies.pays_premiums ||
        cohort.last_premium_year <= company.year)
      return {rise - noise};
    const Number if_paid_up = segment.mass_lapse * (paid_up.of(policies.under(*life.paid_up_case)) - value);
    return {rise - noise, if_paid_up - max(rise, 0.0) - noise};
  }
};

/// The change that puts a shock on every cohort whole. `schedule_of` gives each one's schedule.
template <class ScheduleOf>
BookChange change_for_all(const Company& company, const PolicyShock& shock, const ScheduleOf& schedule_of) {
  BookChange change(shock);
  for (std::size_t c = 0; c < company.book.cohorts.size(); ++c) {
    const Cohort& cohort = company.book.cohorts[c];
    change.add(c, {schedule_of(cohort, change), cohort.remaining, everywhere(true), everywhere(true)});
  }
  return change;
}
inline BookChange change_for_all(const Company& company, const PolicyShock& shock) {
  return change_for_all(company, shock, [](const Cohort& cohort, BookChange&) { return cohort.schedule; });
}

/// What a death would pay beyond the fixed sum, and what it would pay in all.
template <class Number>
std::pair<Number, Number> cover_of(const Cohort& cohort, const Cover& cover) {
  const Number in_force = narrow<Number>(cohort.in_force),
               amount = cover.amount.at(narrow<Number>(cohort.growth));
  return {in_force * (amount - cover.least), in_force * max(amount, cover.least)};
}

}  // namespace backbook::company::inline BACKBOOK_ISA
