// What a product says of its policies. A product is a struct in its own header, listed in products.hpp, with
//   name, help           for the configuration;
//   read(Section&)       which reads its keys in a segment's mapping;
//   project(point, ...)  what one policy is due in each year, as if nobody died or left;
//   credited_rate(...)   how fast its values grow, templated on the number type.
// Deaths, lapses, expenses and shocks are the book's business, and the same for all products.
#pragma once

#include <compare>
#include <optional>
#include <vector>

#include "mortality/mortality.hpp"

namespace backbook::company {

/// Policies that behave alike. Amounts are per policy.
/// What a policy in mid-course carries over from the year before.
struct PolicyMemory {
  double credited_rate = 0, lapse_rate = 0, of_law = 0;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparisons with 0 that this implies.
  auto operator<=>(const PolicyMemory&) const = default;
};

struct ModelPoint {
  int label = 0;  ///< The year of sale, or the first of its lines in the user's file.
  std::size_t segment = 0;
  int age = 0, remaining = 0, insured_age = 0;
  Sex sex = Sex::male;
  double policies = 0, cash_value = 0, guarantee = 0, premium = 0, sum_assured = 0, expense = 0;
  std::optional<PolicyMemory> memory;  ///< If absent, the history and the past lapse rate stand in.
};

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

/// One policy at one year-end. Benefits are due after crediting and before the premium.
struct PolicyYear {
  Linear<double> on_death;
  /// A death pays at least this. Leave it at 0 where it cannot bind, since it costs each path time.
  double least_on_death = 0;
  Linear<double> on_survival;
  double premium = 0;
  Linear<double>
      cash_value;  ///< After the premium. It is the book reserve, and what a surrender is based on.
};

/// The terms that all policies share.
struct CommonTerms {
  double charge = 0;  ///< The share of each premium that the insurer keeps.
};

}  // namespace backbook::company
