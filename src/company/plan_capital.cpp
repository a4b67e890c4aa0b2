#include "company/plan_capital.hpp"

#include <algorithm>

#include "solvency/counterparty.hpp"

namespace backbook::company {

bool Plan::may_bear(solvency::ModuleId module) const {
  const AssetSettings& assets = settings.assets;
  if (module == risks.concentration) return settings.solvency.concentration;
  if (module == risks.default_risk)
    return settings.solvency.counterparty || assets.any_bonds([](const BondClassSettings& own) {
      return own.kind == solvency::BondKind::mortgage;
    });
  if (module == risks.currency) {
    return assets.any_bonds([](const BondClassSettings& own) { return own.foreign.has_value(); }) ||
           std::any_of(assets.foreign_indices.begin(), assets.foreign_indices.end(),
                       [](const auto& foreign) { return foreign.has_value(); });
  }
  if (module != risks.disability && module != risks.revision) return true;
  return any_segment([&](const Segment& segment) {
    return segment.reads_shock(solvency::module_tree().modules[module].name);
  });
}

void plan_capital(Plan& plan, Configuration& configuration) {
  Settings& settings = plan.settings;
  const Risks& risks = plan.risks;
  if (settings.solvency.counterparty)
    plan.counterparties = find_counterparties(settings, plan.holdings, configuration);
  configuration.problems.throw_if_any();
  std::string last_name;
  for (const Counterparty& bank : plan.counterparties) {
    const std::string name = name_key(bank.name);
    settings.solvency.exposures.push_back(
        {solvency::default_probability(settings.solvency.rules.counterparty, bank.rating),
         !name.empty() && name == std::exchange(last_name, name)});
  }
  if (settings.solvency.concentration) plan.issuers = Issuers(plan.holdings);

  std::vector<solvency::ModuleId> absent;
  for (solvency::ModuleId module = 0; module < risks.basic; ++module) {
    if (!plan.may_bear(module)) absent.push_back(module);
  }
  if (!plan.has_mortality && plan.has_only_savings)
    absent.insert(absent.end(), {risks.mortality, risks.longevity, risks.catastrophe});
  if (!plan.has_expenses) absent.push_back(risks.expense);
  settings.solvency.rules.tree =
      std::make_shared<solvency::ModuleTree>(solvency::module_tree().without(absent));
  if (settings.solvency.revised) settings.solvency.revised->tree = settings.solvency.rules.tree;
}

}  // namespace backbook::company
