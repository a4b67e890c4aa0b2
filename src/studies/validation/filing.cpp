#include "studies/validation/filing.hpp"

#include <numeric>

#include "solvency/own_funds.hpp"
#include "solvency/requirement.hpp"

namespace backbook::validation {
namespace {

solvency::Charges<double> read_charges(Section& filing, const Key& key, const solvency::Rules& rules) {
  const std::vector<solvency::Module>& modules = solvency::module_tree().modules;
  std::vector<std::optional<double>> known(modules.size());
  filing.section(key, [&](Section& keys) {
    for (std::size_t id = 0; id < modules.size(); ++id) {
      const auto parts = keys.optional_numbers(
          {modules[id].name, "Its charge, or the parts that add up to it."}, Range::amount());
      if (parts) known[id] = std::accumulate(parts->begin(), parts->end(), 0.0);
    }
  });
  solvency::Charges<double> charges;
  charges.aggregate_known(rules, known);
  return charges;
}

}  // namespace

std::map<std::string, double> read_filing(Section& keys) {
  const solvency::Rules rules = solvency::read_rules(keys);
  const solvency::ModuleTree& tree = solvency::module_tree();
  const solvency::Charges<double> gross = read_charges(keys, {"gross", "Gross charges by module."}, rules),
                                  net = read_charges(keys, {"net", "Net charges by module."}, rules);
  std::map<std::string, double> found;
  for (std::size_t id = 0; id < tree.modules.size(); ++id) {
    found[tree.modules[id].name] = gross[id];
    found[tree.modules[id].name + "_net"] = net[id];
  }
  const auto amount = [&](std::string_view name) {
    return keys.number({name, "As published.", "0"}, Range::amount(-1e18, 1e18));
  };
  const solvency::Provisions<double> provisions{amount("guaranteed"), amount("discretionary"),
                                                amount("unit_linked"), amount("other")};
  const double absorption = found["loss_absorption"] =
      keys.optional_number({"loss_absorption", "As published, if the net charges are not."}, Range::amount())
          .value_or(solvency::loss_absorption(gross[tree.basic], net[tree.basic], provisions.discretionary));
  const double operational = amount("operational"), at_risk = amount("capital_at_risk");
  const double scr = found["scr"] =
      solvency::solvency_capital(gross[tree.basic], absorption, operational, amount("tax_absorption"));
  found["mcr_linear"] = solvency::linear_minimum_capital(rules.minimum_capital, provisions, at_risk);
  const double mcr = found["mcr"] =
      solvency::minimum_capital(rules.minimum_capital, provisions, at_risk, scr, amount("mcr_floor"));
  const solvency::Tiers<double> funds{amount("unrestricted"), amount("restricted"), amount("tier_2"),
                                      amount("tier_3")};
  found["eligible_own_funds"] = solvency::eligible_for_scr(rules.tiers, funds, scr).total();
  found["eligible_own_funds_mcr"] = solvency::eligible_for_mcr(rules.tiers, funds, mcr).total();
  return found;
}

}  // namespace backbook::validation
