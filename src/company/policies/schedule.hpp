// Schedules: each policy is projected once, not once a path.
//
// Policies of one group get the same credited rate and the same lapse rate on a path. With L the share of
// them that has not lapsed and G, A and H as in `Growth`, every total of the group is L (a G + b A + c + d
// H), where a to d are sums over its policies that no path changes. A schedule holds those sums for every
// year. It is exact.
#pragma once

#include <cassert>
#include <cstddef>

#include "company/policies/course.hpp"
#include "company/policies/floors.hpp"
#include "company/products/product.hpp"

namespace backbook::company {

template <class Number>
struct Schedule;

/// Maturity benefits or annuities, at one end of a year.
template <class Number>
struct SurvivalBenefits {
  Linear<Number> amounts;
  Floors<Number> floors;

  template <class Path>
  [[nodiscard, gnu::always_inline]] Path at(const Growth<Path>& growth) const {
    return floors.added_to(amounts.at(growth), growth);
  }
  void add(const Number& share, const SurvivalBenefits<double>& other) {
    amounts.add(share, other.amounts);
    floors.add(share, other.floors);
  }
};

/// A group at one year-end, and its flows in the year that ends then, had nobody lapsed.
template <class Number>
struct ScheduleYear {
  // What most years have comes first, up to `early`, so that it lies in few cache lines.
  bool pays_survivors = false, has_shares_of_costs = false;
  Number policies = 0.0, policy_years = 0.0;
  Linear<Number> reserves;
  Linear<Number>
      held;  ///< The mean reserves over the year, before its interest. Lapses take a share of them.
  Timed<Number> premiums, expenses;
  Linear<Number> deaths;  ///< Month by month.
  Floors<Number> death_floors;
  Number early_deaths = 0.0, late_deaths = 0.0;  ///< Fixed sums that fall earlier or later than that.
  /// A benefit on a date within the year is paid in parts at its two ends, which keeps its mean date.
  SurvivalBenefits<Number> early, late;
  /// These do not follow prices. At a sale, the first is its commission.
  Timed<Number> costs_of_premiums;
  Linear<Number> costs_of_reserves;
  /// None or one: the annuities that the year's maturities would buy, if all took the option. The benefits of
  /// its first year are those that they replace.
  std::vector<Schedule<Number>> bought;

  /// What L is for the annuities that are bought.
  template <class Path>
  [[nodiscard]] Path buying(const Course<Path>& course) const {
    const Timed<Path>& in_force = course.in_force;
    return course.annuitising *
           (in_force.at_end + bought[0].early_share * (in_force.at_start - in_force.at_end));
  }

  /// A book that `IsBare` has only premiums, surrenders and maturities, at year-ends.
  template <bool IsBare = false, class Path>
  [[nodiscard, gnu::always_inline]] CashFlow<Path> cash_flow(const YearTerms<Path>& terms,
                                                             const Course<Path>& course,
                                                             const YearOfGrowth<Path>& growth) const {
    CashFlow<Path> paid;
    const Path surrendered = course.surrendered * held.at(growth.early);
    if (IsBare || terms.timing == Timing::year_end) {
      paid.surrenders = surrendered * (1.0 + terms.short_rate);
    } else {
      paid.surrenders = surrendered * (1.0 + mean_month_end * growth.rate);
      paid.interest = surrendered * ((1 - mean_month_end) * terms.short_rate);
    }
    if constexpr (IsBare) {
      paid.premiums = course.in_force.at_end * premiums.at_end;
      if (pays_survivors) paid.on_survival = course.in_force.at_end * late.amounts.at(growth.late);
      return paid;
    }
    const Timed<Path> on_death{
        early_deaths, death_floors.added_to(deaths.at(growth.of_deaths), growth.of_deaths), late_deaths};
    Timed<Path> costs{terms.prices.at_start * expenses.at_start, terms.prices.monthly * expenses.monthly,
                      terms.prices.at_end * expenses.at_end};
    if (has_shares_of_costs) {
      costs.add(1.0, costs_of_premiums);
      costs.monthly += costs_of_reserves.at(growth.of_deaths);
    }
    paid.premiums = premiums.weighted(course.in_force);
    paid.deaths = on_death.weighted(course.in_force);
    paid.expenses = costs.weighted(course.in_force);
    if (terms.timing == Timing::through_year) {
      // A claim is paid a month after the date that its weight goes by.
      paid.interest += on_death.weighted(course.interest) - paid.deaths * (terms.short_rate / 12.0) +
                       costs.weighted(course.interest) - premiums.weighted(course.interest);
    }
    if (!pays_survivors) return paid;
    Path at_start = course.in_force.at_start * early.at(growth.early),
         at_end = course.in_force.at_end * late.at(growth.late);
    if (!bought.empty()) {
      at_start -= buying(course) * bought[0].years[0].early.amounts.at(growth.early);
      at_end -= buying(course) * bought[0].years[0].late.amounts.at(growth.late);
    }
    paid.on_survival = at_start + at_end;
    paid.interest += terms.short_rate * at_start;
    return paid;
  }

  template <class Each>
  void add(const Number& share, const ScheduleYear<Each>& each, std::size_t years_of_annuities) {
    policies += share * each.policies;
    policy_years += share * each.policy_years;
    reserves.add(share, each.reserves);
    held.add(share, each.held);
    premiums.add(share, each.premiums);
    expenses.add(share, each.expenses);
    deaths.add(share, each.deaths);
    death_floors.add(share, each.death_floors);
    early_deaths += share * each.early_deaths;
    late_deaths += share * each.late_deaths;
    if (each.pays_survivors) {
      pays_survivors = true;
      early.add(share, each.early);
      late.add(share, each.late);
    }
    if (each.has_shares_of_costs) {
      has_shares_of_costs = true;
      costs_of_premiums.add(share, each.costs_of_premiums);
      costs_of_reserves.add(share, each.costs_of_reserves);
    }
    if (each.bought.empty()) return;
    if (bought.empty()) bought.emplace_back(each.bought[0].first_year, each.bought[0].first_year);
    bought[0].add_first(years_of_annuities, share, each.bought[0]);
  }
};

/// The year need not exist.
template <class Number>
[[gnu::always_inline]] inline void prefetch_usual(const ScheduleYear<Number>* year) {
  prefetch(reinterpret_cast<const char*>(year), offsetof(ScheduleYear<Number>, early));
}

/// What some policies have of the annuities that all of their group's maturities of one year buy. They pay
/// their own price for it, but their annuitants have the group's mix of ages and sexes.
struct AnnuityShare {
  std::shared_ptr<const Schedule<double>> of;
  double policies = 0, of_value = 0,
         of_premiums = 0;      ///< The shares of those in force, of a, and of b and d.
  double latest_as_value = 0;  ///< What that leaves of their own d, as a share of a.

  /// The growth at which the group's amounts are theirs.
  template <class Path>
  [[nodiscard]] Growth<Path> weighted(const Growth<Path>& growth) const {
    return {of_value * growth.of_value + latest_as_value * growth.of_latest, of_premiums * growth.of_premiums,
            of_premiums * growth.of_latest};
  }
  void add_to(std::vector<AnnuityShare>& shares) const {
    const auto sum =
        std::find_if(shares.begin(), shares.end(), [&](const AnnuityShare& each) { return each.of == of; });
    if (sum == shares.end()) return shares.push_back(*this);
    for (const auto share : {&AnnuityShare::policies, &AnnuityShare::of_value, &AnnuityShare::of_premiums,
                             &AnnuityShare::latest_as_value})
      (*sum).*share += this->*share;
  }
};

/// `Number` is a lane where the amounts due depend on a guarantee that each path sets.
template <class Number>
struct Schedule {
  int first_year = 0;
  std::size_t group = 0;
  double early_share = 0;  ///< As its Group's.
  std::vector<ScheduleYear<Number>> years;
  /// Only of bought annuities. If there are any, they stand for all years after the first.
  std::vector<AnnuityShare> shares;

  Schedule() = default;
  Schedule(int first, int last) : first_year(first), years(last - first + 1) {}

  [[nodiscard]] int last_year() const { return first_year + static_cast<int>(years.size()) - 1; }
  [[nodiscard, gnu::always_inline]] const ScheduleYear<Number>& operator[](int year) const {
    assert(year >= first_year && year <= last_year());
    return years[year - first_year];
  }

  /// But for its floors.
  [[nodiscard]] double bytes() const {
    std::size_t count = years.size();
    for (const ScheduleYear<Number>& year : years)
      count += year.bought.empty() ? 0 : year.bought[0].years.size();
    return static_cast<double>(count * sizeof(ScheduleYear<Number>));
  }

  /// Readies it for the paths, once all is added.
  void finish(int entry_year) {
    for (int year = first_year; year <= last_year(); ++year) {
      ScheduleYear<Number>& due = years[year - first_year];
      for (Floors<Number>* floors : {&due.death_floors, &due.early.floors, &due.late.floors})
        floors->sort_into_blocks(year - entry_year);
    }
  }

  /// Adds `share` of a schedule that starts in the same year, with so many years of the annuities that it
  /// buys.
  void add(const Number& share, const Schedule<double>& other, std::size_t years_of_annuities = all_years) {
    add_first(all_years, share, other, years_of_annuities);
  }
  void add_first(std::size_t count, const Number& share, const Schedule<double>& other,
                 std::size_t years_of_annuities = 0) {
    assert(other.first_year == first_year && (other.shares.empty() || !any(share < 1.0)));
    if (!any(share > 0.0)) return;
    count = std::min(count, other.years.size());
    if (years.size() < count) years.resize(count);
    group = other.group;
    early_share = other.early_share;
    for (std::size_t t = 0; t < count; ++t) years[t].add(share, other.years[t], years_of_annuities);
    for (const AnnuityShare& each : other.shares) each.add_to(shares);
  }

  static constexpr std::size_t all_years = std::numeric_limits<std::size_t>::max();
};

}  // namespace backbook::company
