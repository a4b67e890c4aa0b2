// What a product says of its policies. A product is a struct in its own header, listed in products.hpp. It
// derives from AnyProduct, has
//   name, help                  for the configuration;
//   traits                      how the book treats it;
//   read_row(PolicyRow&, point) which reads the columns that are its own;
//   project(point, basis, ...)  what one policy is due in each year, as if nobody died or left;
// and replaces what it needs of the members below. Deaths, lapses, expenses and shocks are the book's
// business, and the same for all products.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "company/policies/decrements.hpp"
#include "company/products/policy_row.hpp"
#include "market/market_settings.hpp"
#include "numerics/scalar_math.hpp"

namespace backbook::company {

/// The rate at which a policy's values grow.
enum class Earns : char {
  participation,  ///< The larger of its guarantee and the participation rate.
  fund,           ///< Its segment's fund, after the fee. The units are a separate account.
  guarantee,      ///< It takes no part in the insurer's income.
};

struct Traits {
  Earns earns = Earns::participation;
  bool lapses = true;
  bool pays_surrenders = true;  ///< Otherwise a policy that lapses gets nothing.
  bool has_policies = true;     ///< Otherwise there is no count, and nobody who could die.
};

/// One policy in the year that ends at a year-end. Each amount goes by the growth at its own time, which
/// `YearOfGrowth` names. The entry for the year-end of entry has only what stands then.
struct PolicyYear {
  Linear<double> reserve;  ///< At the year-end. It is the book value, and what a surrender is based on.
  Linear<double> cover;    ///< What a death would pay then, but for `least_on_death`.
  Linear<double> on_death;
  /// A death pays at least this. Leave it at 0 where it cannot bind, since it costs each path time.
  double least_on_death = 0;
  /// What earns the year's rate: the reserve as the year opens, unless the product has an account.
  std::optional<Linear<double>> account;
  double premium_early = 0, premium_late = 0;  ///< An account takes the year's instalments in these parts.
  Linear<double> on_survival;                  ///< At its maturity, or else at the year-end.
  double least_on_survival = 0;
  double top_up = 0;            ///< The part of that which is no cash value.
  double paid_early = 0;        ///< The part that earns nothing in the year, beyond what its date implies.
  double premium = 0;           ///< Paid at the year-end, beside any instalments.
  double expenses = 0;          ///< Likewise beside the model point's own, and already inflated.
  Linear<double> annuity;       ///< A year's amount, as it stands at the year-end.
  bool outlasts_death = false;  ///< The annuity is paid for the dead too.
  Linear<double> reserve_after_death;
};

/// A policy's entry for the year-end of its entry, and for each one up to the first after its maturity. They
/// hold whatever the last policy left in them.
using PolicyYears = std::span<PolicyYear>;

/// Out of line, since GCC would otherwise build `each` anew for every year, and wait for its own stores.
[[gnu::noinline]] inline void fill_years(PolicyYears years, const PolicyYear& each) {
  std::ranges::fill(years, each);
}

/// What a projection assumes beside the model point.
struct Basis {
  double charge;  ///< The share of each premium that the insurer keeps.
  Timing timing;
  Calendar calendar;
  const LifeYears& lives;  ///< Those of the book reserve.
  int premium_years;       ///< For so many years from entry, the growth of its group takes premiums.
  std::string_view shock;  ///< The risk that is being shocked, if any.

  [[nodiscard]] Deaths deaths(int year) const { return lives.in(year - 1, calendar.span(year)); }
};

struct AnyProduct {
  /// Reads its keys in a segment's mapping.
  void read(Section& /*keys*/, const MarketSettings& /*market*/) {}
  /// Whether `project` gives other amounts for another guarantee.
  [[nodiscard]] static bool reads_guarantee() { return true; }
  /// Whether `project` gives other amounts under this shock.
  [[nodiscard]] static bool reads_shock(std::string_view /*risk*/) { return false; }
  [[nodiscard]] static bool is_plain_savings() { return false; }
  /// Whether a policy's premiums buy neither cover nor a guarantee.
  [[nodiscard]] static bool promises_nothing(const ModelPoint& /*point*/) { return false; }
  /// Moves on by so many years what only the product knows of a point, for an exported node.
  static void restate(ModelPoint& /*point*/, const Basis& /*basis*/, int /*years*/) {}
  /// Its premiums end as in `basis`, and not as agreed. What it promises falls by those that are not paid.
  static void make_paid_up(ModelPoint& point, const Basis& basis, const Basis& as_agreed) {
    const double unpaid =
        point.premium * (as_agreed.calendar.instalments_in_all() - basis.calendar.instalments_in_all());
    for (double* promised : {&point.sum_assured, &point.maturity_guarantee})
      *promised = std::max(*promised - unpaid, 0.0);
  }
};

}  // namespace backbook::company
