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

/// One policy at one year-end. Benefits are due after crediting and before the premium. The entry for the
/// year-end of entry gives the amounts as they stand then; of these only the premium is paid.
struct PolicyYear {
  Linear<double> on_death;
  /// A death pays at least this. Leave it at 0 where it cannot bind, since it costs each path time.
  double least_on_death = 0;
  Linear<double> on_survival;
  double premium = 0;
  Linear<double> reserve;  ///< After the premium. It is the book value, and what a surrender is based on.
  double least_on_survival = 0;
  double expenses = 0;  ///< Beside the model point's own, and already inflated.
  Linear<double> annuity;
  bool outlasts_death = false;  ///< The annuity is paid for the dead too.
  Linear<double> reserve_after_death;
};

/// Out of line, since GCC would otherwise build `each` anew for every year, and wait for its own stores.
[[gnu::noinline]] inline void fill_years(std::vector<PolicyYear>& years, const PolicyYear& each) {
  std::fill(years.begin(), years.end(), each);
}

/// What a projection assumes beside the model point.
struct Basis {
  double charge = 0;                    ///< The share of each premium that the insurer keeps.
  std::span<const double> death_rates;  ///< Those of the book reserve, by the years from entry.
  std::string_view shock;               ///< The risk that is being shocked, if any.
};

struct AnyProduct {
  /// Reads its keys in a segment's mapping.
  void read(Section& /*keys*/, const MarketSettings& /*market*/) {}
  /// Whether `project` gives other amounts for another guarantee.
  [[nodiscard]] static bool reads_guarantee() { return true; }
  /// Whether `project` gives other amounts under this shock.
  [[nodiscard]] static bool reads_shock(std::string_view /*risk*/) { return false; }
  [[nodiscard]] static bool is_plain_savings() { return false; }
  /// Moves on by so many years what only the product knows of a point, for an exported node.
  static void restate(ModelPoint& /*point*/, const Basis& /*basis*/, int /*years*/) {}
};

}  // namespace backbook::company
