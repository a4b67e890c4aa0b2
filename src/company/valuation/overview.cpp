#include "company/valuation/overview.hpp"

#include <fmt/format.h>

#include "company/valuation/components.hpp"

namespace backbook::company {
namespace {

/// The net losses decide (Art. 142(7) and 165(2)). The risk margin rests on the last valuation, which has no
/// volatility adjustment.
std::string binding_shocks(const Plan& plan, std::span<const double> components) {
  using Names = std::initializer_list<std::pair<solvency::ModuleId, std::string_view>>;
  const auto worst_of = [&](const Names& shocks, std::span<const double> of_valuation) {
    const auto loss = [&](const auto& shock) {
      const bool is_reinsured = shock.first == plan.risks.mass_lapse && plan.settings.solvency.treaty;
      return of_valuation[component::net_loss(shock.first)] *
             (is_reinsured ? 1 - plan.settings.solvency.treaty->share_covered : 1);
    };
    const auto* worst = std::ranges::max_element(shocks, {}, loss);
    return loss(*worst) > 0 ? worst->second : "none";
  };
  const Names of_rates{{plan.risks.interest_up, "the rise"}, {plan.risks.interest_down, "the fall"}},
      of_lapses{{plan.risks.lapse_up, "more lapses"},
                {plan.risks.lapse_down, "fewer lapses"},
                {plan.risks.mass_lapse, "the mass lapse"}};
  const std::string_view lapses = worst_of(of_lapses, components),
                         for_margin = worst_of(of_lapses, components.last(component::count()));
  return fmt::format("The binding interest shock is {}, and the binding lapse shock is {}{}.",
                     worst_of(of_rates, components), lapses,
                     for_margin == lapses ? "" : fmt::format("; for the risk margin it is {}", for_margin));
}

}  // namespace

Display valuation_overview(const Plan& plan, const Results& results, std::span<const double> components) {
  Display display{"", {"", "Value", "Standard error", "Shortcut of `run`"}};
  const auto add = [&](const std::string& title, const std::string& metric,
                       std::optional<int> decimals = {}) {
    if (results.find(metric) == nullptr) return;
    const auto text = [&](double value) { return decimals ? percent(value, *decimals) : grouped(value); };
    const Statistic &found = *results.find(metric), *shortcut = results.find(metric + "_shortcut");
    display.rows.push_back(
        {title, text(found.mean), text(found.std_error), shortcut != nullptr ? text(shortcut->mean) : ""});
  };
  add("Assets at market value", "assets_market");
  add("Best estimate", "best_estimate");
  add("  guaranteed", "guaranteed_benefits");
  add("  discretionary", "fdb");
  add("  certainty equivalent", "certainty_equivalent");
  add("  options and guarantees", "tvog");
  add("Shareholder value", "shareholder_value");
  add("Leakage", "leakage", 3);
  add("Risk margin", "risk_margin");
  add("Volatility adjustment", "volatility_adjustment", 2);
  add("Transitional deduction", "transitional_deduction");
  add("Deferred tax liability", "deferred_tax");
  add("Own funds", "own_funds");
  add("  surplus funds", "surplus_funds");
  add("  subordinated debt", "debt_market");
  add("  gap to the reported", "own_funds_gap");
  add("  eligible", "eligible_own_funds");
  add("Basic SCR, gross", "bscr");
  add("Loss absorption", "loss_absorption");
  add("Absorption by taxes", "tax_absorption");
  add("SCR", "scr");
  add("  gap to the reported", "scr_gap");
  add("Solvency ratio", "solvency_ratio", 1);
  if (results.find("own_funds_shortcut") == nullptr) {
    display.columns.pop_back();
    for (std::vector<std::string>& row : display.rows) row.pop_back();
  }
  display.footnote = binding_shocks(plan, components);
  return display;
}

}  // namespace backbook::company
