// Policies that behave alike, and the amounts that depend on what they have been credited.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>
#include <limits>
#include <optional>

#include "company/products/timing.hpp"
#include "mortality/mortality.hpp"

namespace backbook::company {

/// Two dates that are closer than this, in years, are one.
inline constexpr double same_day = 1e-3;
/// Ages are rounded to months, so a policy that ends within this time of a birthday ends before it.
inline constexpr double half_month = 1.0 / 24;
inline constexpr double never = std::numeric_limits<double>::infinity();

/// What crediting has made of a group's money on a path, since the group entered the book.
template <class Number>
struct Growth {
  Number of_value = 1.0;     ///< G, the value of 1 held since then.
  Number of_premiums = 0.0;  ///< A, the value of 1 paid at every year-end since, while premiums last.
  /// H, the value of 1 held since the last of those year-ends. It stands for the part of A that is paid only
  /// as the next year opens, and so is taken off then.
  Number of_latest = 1.0;

  [[nodiscard, gnu::always_inline]] Growth times(const Number& factor) const {
    return {of_value * factor, of_premiums * factor, of_latest * factor};
  }
  [[nodiscard, gnu::always_inline]] Growth earning(const Number& rate) const { return times(1.0 + rate); }
  /// To the mean of the two in which the other has this share.
  void move_towards(const Growth& other, const Number& share) {
    for (const auto part : {&Growth::of_value, &Growth::of_premiums, &Growth::of_latest})
      this->*part += share * (other.*part - this->*part);
  }
  [[gnu::always_inline]] void earn(const Number& rate) { *this = earning(rate); }
};

/// A group's growth through one year. For a part of the year it is linear.
template <class Number>
struct YearOfGrowth {
  Number rate = 0.0;
  Growth<Number> early;      ///< As the year opens, with the premiums that count as paid then.
  Growth<Number> of_deaths;  ///< When deaths are paid, on average.
  Growth<Number> late;       ///< As it ends, before the rest of the premiums.
  Growth<Number> closing;

  YearOfGrowth() = default;
  [[gnu::always_inline]] YearOfGrowth(const Growth<Number>& opening, const Number& credited,
                                      bool takes_premiums, Timing timing)
      : rate(credited), early(opening) {
    if (takes_premiums) early.of_latest -= 1.0;
    of_deaths = early.earning((timing == Timing::year_end ? 1 : mean_month_end) * rate);
    closing = late = early.earning(rate);
    if (!takes_premiums) return;
    closing.of_premiums += 1.0;
    closing.of_latest += 1.0;
  }
};

/// The amount a G + b A + c + d H.
template <class Number>
struct Linear {
  Number a = 0.0, b = 0.0, c = 0.0, d = 0.0;

  bool operator==(const Linear&) const = default;

  static Linear fixed(const Number& amount) { return {.c = amount}; }
  [[nodiscard]] Linear times(const Number& factor) const {
    return {factor * a, factor * b, factor * c, factor * d};
  }
  [[nodiscard]] Linear plus(const Number& amount) const { return {a, b, c + amount, d}; }

  template <class Path>
  [[nodiscard, gnu::always_inline]] Path at(const Growth<Path>& growth) const {
    return a * growth.of_value + (b * growth.of_premiums + (d * growth.of_latest + c));
  }

  template <class Weight, class Other>
  [[gnu::always_inline]] void add(const Weight& weight, const Linear<Other>& other) {
    a += weight * other.a;
    b += weight * other.b;
    c += weight * other.c;
    d += weight * other.d;
  }
};

/// What a policy in mid-course carries over from the year before.
struct PolicyMemory {
  double credited_rate = 0, lapse_rate = 0, of_law = 0;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparisons with 0 that this implies.
  auto operator<=>(const PolicyMemory&) const = default;
};

/// Amounts are per policy. A product leaves at 0 those that it does not use.
struct ModelPoint {
  /// An annuity that a maturing policy buys.
  struct Purchase {
    std::size_t origin;    ///< That policy's place among the points.
    Linear<double> price;  ///< Its cash value, had it been kept until the year-end.
  };

  int label = 0;  ///< The year of sale, or the first of its lines in the user's file.
  int file = -1;  ///< That file's place among the book's; -1 if there is none.
  std::size_t segment = 0;
  std::size_t life = 0, group = 0;  ///< Its places in the plan.
  int entry_year = 0;               ///< The year-end at which it enters the book.
  int age = 0;                      ///< The years in force, rounded.
  int remaining = 0;                ///< The years in which it is in force, of which the last may be short.
  int insured_age = 0, months_of_age = 0, guaranteed_years = 0;
  int born = 0;       ///< The calendar year, where a date gives it.
  int frequency = 1;  ///< Of its premium or its annuity, in instalments a year.
  /// In years from its entry: the next anniversary, the end of its premiums, and its contract boundary.
  double anniversary = 1, premium_end = never, boundary = never;
  double last_part = 1;              ///< The share of its last year for which it runs.
  bool premium_received = true;      ///< Whether an instalment on the day of a year-end is paid before it.
  bool is_for_life = false;          ///< Its life table settles `remaining`.
  bool takes_new_guarantee = false;  ///< Each path sets its own, and `guarantee` is the lowest possible.
  Sex sex = Sex::male;
  double policies = 0, guarantee = 0;
  double cash_value = 0;  ///< Where the product finds its own reserve, the one that the file states.
  double premium = 0, sum_assured = 0, expense = 0, annuity = 0, maturity_guarantee = 0;
  double guaranteed_cash_value = 0;
  double first_premium = 0;            ///< The one that falls at its entry.
  std::optional<PolicyMemory> memory;  ///< If absent, the history and the past lapse rate stand in.
  std::optional<Purchase> purchase;
  std::optional<std::size_t> annuity_bought;  ///< The place of the point whose `purchase` names this one.

  static constexpr std::array amounts{&ModelPoint::cash_value,
                                      &ModelPoint::premium,
                                      &ModelPoint::sum_assured,
                                      &ModelPoint::expense,
                                      &ModelPoint::annuity,
                                      &ModelPoint::maturity_guarantee,
                                      &ModelPoint::guaranteed_cash_value,
                                      &ModelPoint::first_premium};

  /// The years in force before they were rounded.
  [[nodiscard]] double time_in_force() const { return age - anniversary + (anniversary > 0.5 ? 1 : 0); }
  /// A select period goes by the years in force at the last birthday.
  [[nodiscard]] Insured insured() const {
    return {insured_age, sex, static_cast<int>(std::lround(time_in_force() - months_of_age / 12.0)),
            entry_year,  0,   born};
  }
  [[nodiscard]] bool pays_annuity() const { return annuity > 0 || purchase; }
  /// In years from its entry.
  [[nodiscard]] double term() const { return remaining - 1 + last_part; }
  void set_term(double years) {
    remaining = std::max(static_cast<int>(std::ceil(years - same_day)), 1);
    last_part = years > remaining - same_day ? 1 : std::max(years - (remaining - 1), 2 * same_day);
  }
  /// To the nearest month.
  void set_insured_age(double years) {
    const auto months = static_cast<int>(std::lround(12 * std::min<double>(years, oldest_age)));
    insured_age = months / 12;
    months_of_age = months % 12;
  }
  [[nodiscard]] double exact_age() const { return insured_age + months_of_age / 12.0; }
  /// As a valuation finds it so many years after its entry. One that has passed comes again each year.
  [[nodiscard]] double boundary_after(int years) const {
    if (boundary == 0) return years;
    return boundary + std::max(std::floor(years + same_day - boundary) + 1, 0.0);
  }
  [[nodiscard]] int last_year() const { return entry_year + remaining; }
};

}  // namespace backbook::company
