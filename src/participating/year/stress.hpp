// A departure from the best-estimate assumptions, for the SCR.
#pragma once

#include <array>
#include <vector>

#include "participating/plan.hpp"

namespace backbook::participating {

struct LifeStress {
  double mortality_factor = 1, first_year_mortality = 0;
  double expense_factor = 1, extra_inflation = 0;

  /// `ahead` counts the years from the stress: 1 for the first.
  [[nodiscard]] double death_rate(const Plan& plan, const ModelPoint& point, int age, int ahead) const {
    const std::vector<double>& rates = plan.death_rates[static_cast<std::size_t>(point.sex)];
    if (rates.empty()) return 0;
    return min(1.0, mortality_factor * rates[point.insured_age + age - point.age] +
                        (ahead == 1 ? first_year_mortality : 0));
  }
  [[nodiscard]] double expense_growth(const Plan& plan) const {
    return 1 + plan.settings.policies.expense_inflation + extra_inflation;
  }

  static LifeStress more_deaths(const solvency::Shocks& s) { return {.mortality_factor = 1 + s.mortality}; }
  static LifeStress fewer_deaths(const solvency::Shocks& s) { return {.mortality_factor = 1 - s.longevity}; }
  static LifeStress catastrophe(const solvency::Shocks& s) { return {.first_year_mortality = s.catastrophe}; }
  static LifeStress expenses(const solvency::Shocks& s) {
    return {.expense_factor = 1 + s.expense, .extra_inflation = s.expense_inflation};
  }
};

/// What a full revaluation changes from year 0 on, besides the curve.
struct Stress {
  enum class Lapse { none, up, down, instant_mass, permanent_mass };

  std::array<double, pool_kinds> pool_fall{};
  std::vector<double> own_spreads;  ///< By opening lot; empty to leave them.
  Lapse lapse = Lapse::none;
  LifeStress life;
  std::vector<bool> spared;  ///< By cohort: those that the lapse and life stresses pass over. Empty for none.

  [[nodiscard]] bool hits(std::size_t cohort) const { return spared.empty() || !spared[cohort]; }
};

}  // namespace backbook::participating
