#include "company/plan_capital.hpp"

#include <algorithm>

#include "solvency/counterparty.hpp"

namespace backbook::company {
namespace {

std::optional<std::string> first_beyond_shortcut(const Plan& plan) {
  const Settings& settings = plan.settings;
  for (const SegmentSettings& segment : settings.policies.segments) {
    if (!std::visit([](const auto& product) { return product.is_known_to_shortcut(); }, segment.product))
      return "policies.segments." + segment.name;
  }
  for (const BondClassSettings& bonds : settings.assets.bonds) {
    if (bonds.kind == solvency::BondKind::mortgage) return "assets.bonds." + bonds.full_name() + ".kind";
  }
  if (settings.solvency.concentration) return "solvency.concentration";
  if (settings.solvency.counterparty) return "solvency.counterparty";
  if (settings.valuation.volatility_adjustment) return "valuation.volatility_adjustment";
  return std::nullopt;
}

}  // namespace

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
  plan.beyond_shortcut = first_beyond_shortcut(plan);
  if (plan.beyond_shortcut && settings.nested && settings.nested->shortcut_dividends)
    configuration.problem("nested.dividends", "the studies' shortcut cannot value " + *plan.beyond_shortcut +
                                                  "; remove this key");
  if (settings.solvency.counterparty)
    plan.counterparties = find_counterparties(settings, plan.holdings, configuration);
  configuration.problems.throw_if_any();
  for (const Counterparty& bank : plan.counterparties)
    settings.solvency.default_probabilities.push_back(
        solvency::default_probability(settings.solvency.rules.counterparty, bank.rating));
  if (settings.solvency.concentration) plan.issuers = Issuers(plan.holdings);
  plan.has_own_market_shocks =
      plan.may_bear(risks.currency) || settings.rules.get<SymmetricAdjustment>() ||
      std::any_of(settings.assets.equity_kinds.begin(), settings.assets.equity_kinds.end(),
                  [](const auto& kind) { return kind.has_value(); });

  std::vector<solvency::ModuleId> absent;
  for (solvency::ModuleId module = 0; module < risks.basic; ++module) {
    if (!plan.may_bear(module)) absent.push_back(module);
  }
  if (!plan.has_mortality && plan.has_shortcut)
    absent.insert(absent.end(), {risks.mortality, risks.longevity, risks.catastrophe});
  if (!plan.has_expenses) absent.push_back(risks.expense);
  settings.solvency.rules.tree =
      std::make_shared<solvency::ModuleTree>(solvency::module_tree().without(absent));
}

}  // namespace backbook::company
