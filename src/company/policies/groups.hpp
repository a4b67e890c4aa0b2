// Sorting model points into the groups that a path carries, and projecting them.
#pragma once

#include "company/policies/schedule.hpp"
#include "solvency/rules.hpp"

namespace backbook::company {

struct Plan;

/// Model points that nothing on a path tells apart: they share the segment and the guarantee, and the age and
/// the remaining term as far as any law or rule reads those.
struct Group {
  std::size_t id = 0, segment = 0;
  int entry_year = 0;
  int last_year = 0;       ///< When its last policy ends, or the last annuity that one of them buys.
  bool is_bought = false;  ///< It holds the annuities that another group's maturities of one year buy.
  /// If it is bought, and many such groups are credited alike: the one that stands for them in a valuation.
  std::optional<std::size_t> pool;
  bool takes_new_guarantee = false, has_boundary = false;
  /// For so many years from entry its growth takes premiums: as agreed, and up to the contract boundary.
  int premium_years = most_years, years_to_boundary = most_years;
  /// If it is bought: how far the maturities that buy it lie before the year-end, on average.
  double early_share = 0;
  bool differs_by_path = false;  ///< Its schedule depends on that guarantee, and holds only for the lowest.
  int age = 0, remaining = 0;    ///< At entry. If the points differ, the lowest age and the longest term.
  double guarantee = 0;
  std::vector<std::size_t> points;  ///< Their places in Plan::points.
  /// The points with each remaining term as one, which serves where values are in proportion to cash values.
  std::vector<ModelPoint> by_term;
  double youngest_policies = 0;  ///< Those that are as young as any in the book, at entry.
  Schedule<double> schedule;

  /// The last year in which its growth takes premiums, in a valuation at this year-end.
  [[nodiscard]] int last_premium_year_in_valuation(int year) const {
    return std::min(entry_year + premium_years, std::max(entry_year + years_to_boundary, year));
  }
};

/// Those of the opening book come first. It tells each point its group.
void make_groups(Plan& plan);

/// A departure from the best estimate of deaths, expenses and premiums.
struct LifeStress {
  double mortality_factor = 1, first_year_mortality = 0;
  double expense_factor = 1, extra_inflation = 0;
  bool paid_up = false;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparisons with 0 that this implies.
  auto operator<=>(const LifeStress&) const = default;

  [[nodiscard]] bool raises_expenses() const { return expense_factor > 1 || extra_inflation > 0; }
  /// `ahead` counts the years from the stress: 1 for the first. The policy runs for `span` of that year.
  [[nodiscard]] double death_rate(double best_estimate, int ahead, double span = 1) const {
    return min(1.0, mortality_factor * best_estimate + (ahead == 1 ? span * first_year_mortality : 0));
  }
  /// Expenses against year 0's, by the years from a stress at the year-end `from_year`.
  void fill_expense_levels(double inflation, int from_year, std::vector<double>& levels) const {
    levels[0] = expense_factor * power(1 + inflation, from_year);
    for (std::size_t j = 1; j < levels.size(); ++j)
      levels[j] = levels[j - 1] * (1 + inflation + extra_inflation);
  }

  // Art. 137, 138, 143 and 140 of Delegated Regulation (EU) 2015/35.
  static LifeStress more_deaths(const solvency::Shocks& s) { return {.mortality_factor = 1 + s.mortality}; }
  static LifeStress fewer_deaths(const solvency::Shocks& s) { return {.mortality_factor = 1 - s.longevity}; }
  static LifeStress catastrophe(const solvency::Shocks& s) { return {.first_year_mortality = s.catastrophe}; }
  static LifeStress expenses(const solvency::Shocks& s) {
    return {.expense_factor = 1 + s.expense, .extra_inflation = s.expense_inflation};
  }
};

/// On the terms that were agreed.
Basis basis_of(const Plan& plan, const ModelPoint& point, std::string_view shock = {});

/// What one policy of the point is due, from its entry on. It lies in `room`, which never shrinks.
PolicyYears project_policy(const Plan& plan, const ModelPoint& point, const Basis& basis,
                           std::vector<PolicyYear>& room);
inline PolicyYears project_policy(const Plan& plan, const ModelPoint& point, std::vector<PolicyYear>& room) {
  return project_policy(plan, point, basis_of(plan, point), room);
}

}  // namespace backbook::company
