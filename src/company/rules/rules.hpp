// The list of rules. rule.hpp says what one is. Within a hook, they act in this order.
#pragma once

#include <tuple>

#include "company/rules/capitalisation_reserve.hpp"
#include "company/rules/debt.hpp"
#include "company/rules/demand.hpp"
#include "company/rules/expected_penalties.hpp"
#include "company/rules/interest_reserve.hpp"
#include "company/rules/market_value_adjustment.hpp"
#include "company/rules/profit_sharing_reserve.hpp"
#include "company/rules/reinsurance.hpp"
#include "company/rules/suspension.hpp"
#include "company/rules/symmetric_adjustment.hpp"
#include "company/rules/tax.hpp"

namespace backbook::company {

template <class... All>
struct RuleList {
  std::tuple<std::optional<All>...> slots;  ///< Empty where the rule is off.

  /// Each rule's State, under a type of its own.
  template <class Number, class Kind>
  struct StateOf : Kind::template State<Number> {};
  template <class Number>
  using States = std::tuple<StateOf<Number, All>...>;

  template <class Kind>
  [[nodiscard]] const std::optional<Kind>& get() const {
    return std::get<std::optional<Kind>>(slots);
  }

  [[nodiscard]] bool tie_policies_together() const {
    return ((get<All>() && All::ties_policies_together) || ...);
  }

  /// Calls act(rule) for those that are on.
  template <class Act>
  [[gnu::always_inline]] void for_each(Act act) const {
    ((get<All>() ? act(*get<All>()) : void()), ...);
  }

  /// Calls act(rule, is_on) for all.
  template <class Act>
  void for_each_kind(Act act) const {
    (act(get<All>().value_or(All{}), get<All>().has_value()), ...);
  }

  void prepare(const auto& curve, Configuration& configuration) {
    ((get<All>() ? std::get<std::optional<All>>(slots)->prepare(curve, configuration) : void()), ...);
  }

  /// Reads those whose key stands in this mapping.
  void read(std::string_view section, Section& keys) {
    ((All::section == section ? void(std::get<std::optional<All>>(slots) = All::read(keys)) : void()), ...);
  }
};

// clang-format off
using Rules = RuleList<
    MarketValueAdjustment,
    Demand,
    Suspension,
    ProfitSharingReserve,
    InterestReserve,
    ExpectedPenalties,
    CapitalisationReserve,
    Reinsurance,
    SymmetricAdjustment,
    Debt,
    Tax>;
// clang-format on

}  // namespace backbook::company
