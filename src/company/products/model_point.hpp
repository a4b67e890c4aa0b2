// Policies that behave alike, and the amounts that depend on what they have been credited.
#pragma once

#include <array>
#include <compare>
#include <optional>

#include "mortality/mortality.hpp"

namespace backbook::company {

/// What crediting has made of a group's money on a path, since the group entered the book.
template <class Number>
struct Growth {
  Number of_value = 1.0;     ///< G, the value of 1 held since then.
  Number of_premiums = 0.0;  ///< A, the value of 1 paid at every year-end since.

  [[gnu::always_inline]] void earn(const Number& rate) {
    of_value *= 1.0 + rate;
    of_premiums *= 1.0 + rate;
  }
};

/// The amount a G + b A + c.
template <class Number>
struct Linear {
  Number a = 0.0, b = 0.0, c = 0.0;

  bool operator==(const Linear&) const = default;

  static Linear fixed(const Number& amount) { return {.c = amount}; }
  [[nodiscard]] Linear times(const Number& factor) const { return {factor * a, factor * b, factor * c}; }

  template <class Path>
  [[nodiscard, gnu::always_inline]] Path at(const Growth<Path>& growth) const {
    return a * growth.of_value + (b * growth.of_premiums + c);
  }

  template <class Weight, class Other>
  [[gnu::always_inline]] void add(const Weight& weight, const Linear<Other>& other) {
    a += weight * other.a;
    b += weight * other.b;
    c += weight * other.c;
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
    Linear<double> price;  ///< Its maturity benefit.
  };

  int label = 0;  ///< The year of sale, or the first of its lines in the user's file.
  int file = -1;  ///< That file's place among the book's; -1 if there is none.
  std::size_t segment = 0;
  std::size_t life = 0, group = 0;  ///< Its places in the plan.
  int entry_year = 0;               ///< The year-end at which it enters the book.
  int age = 0, remaining = 0, insured_age = 0, guaranteed_years = 0;
  bool is_for_life = false;          ///< Its life table settles `remaining`.
  bool takes_new_guarantee = false;  ///< Each path sets its own, and `guarantee` is the lowest possible.
  bool ends_at_boundary = false;     ///< A valuation counts none of its future premiums.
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

  [[nodiscard]] Insured insured() const { return {insured_age, sex, age, entry_year}; }
  [[nodiscard]] int last_year() const { return entry_year + remaining; }
};

}  // namespace backbook::company
