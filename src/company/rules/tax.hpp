// Tax on the year's book profit, with losses carried forward.
#pragma once

#include "company/rules/rule.hpp"
#include "solvency/own_funds.hpp"

namespace backbook::company {

struct Tax : Rule {
  static constexpr std::string_view section = "";

  solvency::DeferredTax deferred;
  double opening_losses = 0;

  static std::optional<Tax> read(Section& root) {
    std::optional<Tax> rule;
    root.section_or_none(
        {"tax", "Tax on profits, and deferred tax in the market balance sheet. A company states it."},
        [&](Section& keys) {
          rule = {
              {},
              {keys.number(
                   {"rate", "The rate of tax on the year's book profit, less any losses carried forward."},
                   Range::share().without_high()),
               keys.number({"future_profit_tax",
                            "The tax on the future profit that is shown to be probable, which bounds a "
                            "deferred tax asset.",
                            "0"},
                           Range::amount()),
               keys.number({"future_profit_tax_after_shock",
                            "The tax on the profits still expected after the SCR's loss, which that loss may "
                            "be set against.",
                            "0"},
                           Range::amount())},
              keys.number({"losses_carried_forward", "The tax losses carried forward at year 0.", "0"},
                          Range::amount())};
        });
    return rule;
  }

  template <class Number>
  struct State {
    Number losses = 0.0;
    Number taxable = 0.0, profit_after_tax = 0.0;  ///< Of the year, as last assessed.
  };

  void metrics(auto add) const {
    add({{"tax", Unit::amount, "With `tax`: the tax paid on the year's book profit."},
         1,
         Shown::with_rule,
         Exists::projection},
        [](auto&, auto& company) { return company.ledger[postings::tax]; });
    add({{"losses_carried_forward", Unit::amount,
          "With `tax`: the losses that later profits may be set against."},
         0,
         Shown::with_rule,
         Exists::projection},
        [](auto& own, auto&) { return own.losses; });
  }

  void open(auto& own, auto& /*company*/) const { own.losses = opening_losses; }

  void restate(const auto& own, const auto& /*company*/, auto set) const {
    set("tax.losses_carried_forward", {own.losses});
  }

  void finance(auto& own, auto& company, const auto& /*curve*/) const {
    own.taxable = company.ledger.profit - own.losses;
    assess(own, company);
  }

  /// A coupon that is cancelled adds to the profit.
  void withhold(auto& own, auto& company, Payments /*which*/) const {
    own.taxable += company.ledger.profit - own.profit_after_tax;
    assess(own, company);
  }

 private:
  void assess(auto& own, auto& company) const {
    own.losses = max(-own.taxable, 0.0);
    company.ledger.post(postings::tax, deferred.rate * max(own.taxable, 0.0) - company.ledger[postings::tax]);
    own.profit_after_tax = company.ledger.profit;
  }
};

}  // namespace backbook::company
