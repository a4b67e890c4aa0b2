// Schedules: each policy is projected once, not once a path.
//
// Policies of one group get the same credited rate and the same lapse rate on a path. With L the share of
// them that has not lapsed and G and A as in `Growth`, every total of the group is L (a G + b A + c), where
// a, b and c are sums over its policies that no path changes. A schedule holds those sums for every year. It
// is exact.
#pragma once

#include <cassert>

#include "company/products/product.hpp"
#include "numerics/scalar_math.hpp"

namespace backbook::company {

/// The one part of a group that is not linear: deaths that pay at least a fixed sum.
template <class Number>
struct DeathFloor {
  Number deaths;
  Linear<double> shortfall;  ///< The sum less what a death would pay without it.
};

/// A group at one year-end, and its flows in the year that ends then, had nobody lapsed.
template <class Number>
struct ScheduleYear {
  Number policies = 0.0, premiums = 0.0, expenses = 0.0;
  Linear<Number> cash_values, maturities, deaths;
  std::vector<DeathFloor<Number>> floors;
  bool has_maturities = false;

  template <class Path>
  [[nodiscard, gnu::always_inline]] Path death_benefits(const Growth<Path>& growth) const {
    Path total = deaths.at(growth);
    for (const DeathFloor<Number>& floor : floors)
      total += floor.deaths * max(floor.shortfall.at(growth), 0.0);
    return total;
  }

  /// All that falls at the year-end: benefits and expenses less premiums.
  template <class Path>
  [[nodiscard, gnu::always_inline]] Path net_payments(const Growth<Path>& growth) const {
    return death_benefits(growth) + maturities.at(growth) + (expenses - premiums);
  }
};

/// `Number` is a lane where it differs from path to path which policies the schedule is of.
template <class Number>
struct Schedule {
  int first_year = 0;
  std::vector<ScheduleYear<Number>> years;

  Schedule() = default;
  Schedule(int first, int last) : first_year(first), years(last - first + 1) {}

  [[nodiscard]] int last_year() const { return first_year + static_cast<int>(years.size()) - 1; }
  [[nodiscard, gnu::always_inline]] const ScheduleYear<Number>& operator[](int year) const {
    assert(year >= first_year && year <= last_year());
    return years[year - first_year];
  }

  /// Adds `share` of a schedule that starts in the same year and ends no later.
  void add(const Number& share, const Schedule<double>& other) {
    assert(other.first_year == first_year && other.years.size() <= years.size());
    if (!any(share > 0.0)) return;
    for (std::size_t t = 0; t < other.years.size(); ++t) {
      ScheduleYear<Number>& sum = years[t];
      const ScheduleYear<double>& each = other.years[t];
      sum.policies += share * each.policies;
      sum.premiums += share * each.premiums;
      sum.expenses += share * each.expenses;
      sum.cash_values.add(share, each.cash_values);
      sum.maturities.add(share, each.maturities);
      sum.has_maturities = sum.has_maturities || each.has_maturities;
      sum.deaths.add(share, each.deaths);
      for (const DeathFloor<double>& floor : each.floors)
        sum.floors.push_back({share * floor.deaths, floor.shortfall});
    }
  }
};

}  // namespace backbook::company
