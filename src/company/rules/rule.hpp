// A management or supervisory rule is a struct in its own header, listed in rules.hpp. It derives from Rule,
// has
//   section          the mapping that holds its key, or "" for the top level;
//   read(Section&)   which reads its keys, and gives nothing if it is off;
// and replaces what it needs of the members below. `own` is its State, which is part of the company's. The
// hooks are templates because only kernels know the Company.
#pragma once

#include <optional>

#include "company/declared_metric.hpp"
#include "company/ledger.hpp"
#include "input/keys.hpp"
#include "numerics/scalar_math.hpp"

namespace backbook::company {

/// What a company may have to withhold while its capital requirements are not covered.
enum class Payments { repayments, coupons };

struct Rule {
  template <class Number>
  struct State {};

  /// If so, policies with different remaining terms are never projected as one.
  static constexpr bool reads_remaining_term = false;
  /// Whether the rates that it sets for a policy, of lapse, crediting or payout, depend on the book's
  /// amounts.
  static constexpr bool ties_policies_together = false;
  /// The number of past 10-year yields that it reads.
  static constexpr int yields_needed = 0;

  /// The longest maturity of the valuation curve that it reads.
  [[nodiscard]] static int longest_maturity() { return 0; }
  /// Settles what depends on year 0's valuation curve.
  void prepare(const auto& /*curve*/, Configuration& /*configuration*/) {}

  /// Calls add(DeclaredMetric, [](auto& own, auto& company) { ... }) for each of its metrics.
  void metrics(auto /*add*/) const {}
  /// Calls refuse(key, why) for what a risk-neutral valuation cannot apply.
  void refuse_in_valuation(auto /*refuse*/) const {}
  /// The same for what has no part in one. `value` refuses it, and a nested run applies it to real-world
  /// paths.
  void name_real_world_keys(auto /*name*/) const {}
  /// Calls set(dotted key, values) for the keys with which `open` would bring back this State.
  void restate(const auto& /*own*/, const auto& /*company*/, auto /*set*/) const {}

  // The hooks, in the order in which a year reaches them.

  /// Year 0, once the policies and the assets stand.
  void open(auto& /*own*/, auto& /*company*/) const {}
  /// Year 0: the indices have jumped by the market's returns.
  void take_instant_shock(auto& /*own*/, auto& /*company*/, const auto& /*market*/) const {}
  void open_year(auto& /*own*/, auto& /*company*/) const {}
  /// Step 1: the lapse laws have spoken. It may lower the book's `share_allowed`.
  void limit_surrenders(auto& /*own*/, auto& /*company*/) const {}
  /// Step 2: the market has moved.
  void watch_market(auto& /*own*/, auto& /*company*/, const auto& /*market*/) const {}
  /// Step 3: it may have the book declare its rates, and then change them.
  void credit(auto& /*own*/, auto& /*company*/) const {}
  /// After step 4, in year 0, and after a shock to the curve.
  void look_ahead(auto& /*own*/, auto& /*company*/, const auto& /*curve*/) const {}
  /// Step 5: the cohort is about to be sold.
  void sell(auto& /*own*/, auto& /*company*/, auto& /*cohort*/, const auto& /*curve*/,
            const auto& /*draws*/) const {}
  /// Whenever the book is summed: it adds to the company's `reserves`.
  void reserve(auto& /*own*/, auto& /*company*/) const {}
  /// Step 6: it posts payments of its own.
  void settle(auto& /*own*/, auto& /*company*/) const {}
  /// The same for the shareholders' own affairs, which risk-neutral paths leave out.
  void finance(auto& /*own*/, auto& /*company*/, const auto& /*curve*/) const {}
  /// Step 8: assets have been traded.
  void after_trades(auto& /*own*/, auto& /*company*/) const {}
  /// The year-end has been valued, and the company's `last_valuation` shows a breach on some paths. It takes
  /// back there what `finance` posted and the law forbids.
  void withhold(auto& /*own*/, auto& /*company*/, Payments /*which*/) const {}
};

}  // namespace backbook::company
