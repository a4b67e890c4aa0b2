// Schedules: each policy is projected once, not once a path.
//
// Policies of one group get the same credited rate and the same lapse rate on a path. With L the share of
// them that has not lapsed and G and A as in `Growth`, every total of the group is L (a G + b A + c), where
// a, b and c are sums over its policies that no path changes. A schedule holds those sums for every year. It
// is exact.
#pragma once

#include <cassert>
#include <cstddef>

#include "company/policies/floors.hpp"
#include "company/products/product.hpp"

namespace backbook::company {

template <class Number>
struct Schedule;

/// What a book may have. Its hottest loop is compiled for each.
enum class Terms {
  bare,     ///< The studies' savings policies on real-world paths, with no deaths and no expenses.
  savings,  ///< Plain savings policies, in groups with few floors.
  any,
};

/// A group at one year-end, and its flows in the year that ends then, had nobody lapsed.
template <class Number>
struct ScheduleYear {
  // What most books read comes first, up to `annuities`, so that it lies in few cache lines.
  bool has_maturities = false, has_annuities = false;
  Number policies = 0.0, premiums = 0.0;
  Linear<Number> reserves;
  Number expenses = 0.0;
  Linear<Number> deaths;
  Floors<Number> death_floors;
  Linear<Number> maturities, annuities;
  Floors<Number> maturity_floors;
  /// None or one: the annuities that the year's maturities would buy, if all took the option.
  std::vector<Schedule<Number>> bought;

  template <Terms What = Terms::any, class Path>
  [[nodiscard, gnu::always_inline]] Path death_benefits(const Growth<Path>& growth) const {
    return death_floors.template added_to<What == Terms::any>(deaths.at(growth), growth);
  }
  /// The same for two growths at once, which is faster.
  template <Terms What, class Path>
  [[nodiscard, gnu::always_inline]] std::array<Path, 2> death_benefits(const Growth<Path>& one,
                                                                       const Growth<Path>& other) const {
    if constexpr (What == Terms::any) {
      if (death_floors.blocks) return {death_benefits(one), death_benefits(other)};
    }
    std::array both{deaths.at(one), deaths.at(other)};
    for (const Floor<Number>& floor : death_floors.each)
      both = {both[0] + floor.at(one), both[1] + floor.at(other)};
    return both;
  }
  template <Terms What = Terms::any, class Path>
  [[nodiscard, gnu::always_inline]] Path maturity_benefits(const Growth<Path>& growth) const {
    if constexpr (What != Terms::any) return maturities.at(growth);
    return maturity_floors.template added_to<true>(maturities.at(growth), growth);
  }

  /// What may buy an annuity. An endowment's top-up to its sum assured is paid in cash.
  template <class Path>
  [[nodiscard]] Path maturing_cash_values(const Growth<Path>& growth) const {
    return maturities.at(growth) - maturities.c;
  }

  /// All that falls at the year-end: benefits and expenses less premiums.
  template <Terms What = Terms::any, class Path>
  [[nodiscard, gnu::always_inline]] Path net_payments(const Growth<Path>& growth, double price_level) const {
    return net_payments<What>(growth, price_level, death_benefits<What>(growth));
  }
  template <Terms What, class Path>
  [[nodiscard, gnu::always_inline]] Path net_payments(const Growth<Path>& growth, double price_level,
                                                      const Path& on_deaths) const {
    Path total = on_deaths + (price_level * expenses - premiums);
    if (has_maturities) total += maturity_benefits<What>(growth);
    if (What == Terms::any && has_annuities) total += annuities.at(growth);
    return total;
  }
};

/// The year need not exist.
template <class Number>
[[gnu::always_inline]] inline void prefetch_usual(const ScheduleYear<Number>* year) {
  prefetch(reinterpret_cast<const char*>(year), offsetof(ScheduleYear<Number>, annuities));
}

/// `Number` is a lane where the amounts due depend on a guarantee that each path sets.
template <class Number>
struct Schedule {
  int first_year = 0;
  std::size_t group = 0;
  std::vector<ScheduleYear<Number>> years;

  Schedule() = default;
  Schedule(int first, int last) : first_year(first), years(last - first + 1) {}

  [[nodiscard]] int last_year() const { return first_year + static_cast<int>(years.size()) - 1; }
  [[nodiscard, gnu::always_inline]] const ScheduleYear<Number>& operator[](int year) const {
    assert(year >= first_year && year <= last_year());
    return years[year - first_year];
  }

  /// Readies it for the paths, once all is added.
  void finish(int entry_year) {
    for (int year = first_year; year <= last_year(); ++year) {
      years[year - first_year].death_floors.sort_into_blocks(year - entry_year);
      years[year - first_year].maturity_floors.sort_into_blocks(year - entry_year);
    }
  }

  /// Adds `share` of a schedule that starts in the same year.
  void add(const Number& share, const Schedule<double>& other) {
    assert(other.first_year == first_year);
    if (!any(share > 0.0)) return;
    if (years.size() < other.years.size()) years.resize(other.years.size());
    group = other.group;
    for (std::size_t t = 0; t < other.years.size(); ++t) {
      ScheduleYear<Number>& sum = years[t];
      const ScheduleYear<double>& each = other.years[t];
      sum.policies += share * each.policies;
      sum.premiums += share * each.premiums;
      sum.expenses += share * each.expenses;
      sum.reserves.add(share, each.reserves);
      sum.maturities.add(share, each.maturities);
      sum.has_maturities = sum.has_maturities || each.has_maturities;
      sum.deaths.add(share, each.deaths);
      if (each.has_annuities) sum.annuities.add(share, each.annuities);
      sum.has_annuities = sum.has_annuities || each.has_annuities;
      sum.death_floors.add(share, each.death_floors);
      sum.maturity_floors.add(share, each.maturity_floors);
      if (each.bought.empty()) continue;
      if (sum.bought.empty()) sum.bought.emplace_back(each.bought[0].first_year, each.bought[0].first_year);
      sum.bought[0].add(share, each.bought[0]);
    }
  }
};

}  // namespace backbook::company
