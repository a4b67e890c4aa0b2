// Savers who would leave at once do not buy (Berdin, Gründl and Kubitza 2017).
#pragma once

#include "company/rules/rule.hpp"

namespace backbook::company {

struct Demand : Rule {
  static constexpr std::string_view section = "policies";

  static std::optional<Demand> read(Section& keys) {
    const bool on =
        keys.flag({"demand", "Scale sales by 1 less the lapse rate that a new policy would have.", "false"});
    return on ? std::optional(Demand{}) : std::nullopt;
  }

  template <class Number>
  struct State {
    Number sold = 0.0;
  };

  void metrics(auto add) const {
    add({{"new_policies", Unit::count, "With `demand`: policies sold."},
         1,
         Shown::with_rule,
         Exists::projection},
        [](auto& own, auto&) { return own.sold; });
  }

  void name_real_world_keys(auto name) const { name("policies.demand", "which sells no new policies"); }

  void open_year(auto& own, auto& /*company*/) const { own.sold = 0.0; }

  void sell(auto& own, auto& company, auto& cohort, const auto& curve, const auto& draws) const {
    auto prospect = cohort;
    company.book.apply_law({&prospect, 1}, curve, draws);
    cohort.in_force *= 1.0 - prospect.lapse;
    own.sold += cohort.policies(company.year);
  }
};

}  // namespace backbook::company
