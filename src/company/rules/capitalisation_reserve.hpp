// France's réserve de capitalisation keeps realised gains and losses on bonds out of participation.
#pragma once

#include "company/rules/rule.hpp"

namespace backbook::company {

struct CapitalisationReserve : Rule {
  static constexpr std::string_view section = "crediting";

  double opening = 0;

  static std::optional<CapitalisationReserve> read(Section& crediting) {
    std::optional<CapitalisationReserve> rule;
    crediting.optional_section(
        {"capitalisation_reserve", "Keep realised gains and losses on bonds out of participation."},
        [&](Section& keys) {
          rule = {{},
                  keys.number({"opening", "The reserve in year 0, as a share of cash values.", "0%"},
                              Range::share())};
        });
    return rule;
  }

  void metrics(auto add) const {
    add({{"capitalisation_reserve", Unit::amount,
          "With `capitalisation_reserve`: the reserve, which is part of book equity."},
         0},
        [](auto&, auto& company) { return company.reserved_equity; });
  }

  void open(auto& /*own*/, auto& company) const {
    company.reserved_equity = opening * company.book.totals.cash_values;
  }

  void restate(const auto& /*own*/, const auto& company, auto set) const {
    set("crediting.capitalisation_reserve.opening",
        {ratio(company.reserved_equity, company.book.totals.cash_values, 0.0)});
  }

  void after_trades(auto& /*own*/, auto& company) const {
    const auto absorbed = max(company.portfolio.gains_realised_on_bonds(), -company.reserved_equity);
    company.reserved_equity += absorbed;
    company.gains_to_share -= absorbed;
  }
};

}  // namespace backbook::company
