// The keys that are valid but have no effect on this book.
#include "studies/unit_linked/settings.hpp"

namespace backbook::unit_linked {

void note_idle_keys(const Settings& settings, Configuration& configuration) {
  using enum Idle;
  configuration.note_idle_if(
      settings.deterministic,
      {"simulation.paths", "simulation.seed", "simulation.sampling", "simulation.control_variates",
       "market.fund.correlation", "market.fund.volatility"},
      in_this_run, "simulation.deterministic follows one path with no shocks");
  configuration.note_idle_if(!settings.mortality.table, {"policies.sex"}, always,
                             "the death rates are the same for both sexes");
  const PolicySettings& policies = settings.policies;
  configuration.note_idle_if(!policies.file && policies.cohort.premium_type == PremiumType::single,
                             {"charges.acquisition_months"}, in_this_run, "the premium is paid at once");
  configuration.note_idle_if(settings.charges.acquisition == 0, {"charges.acquisition_months"}, always,
                             "charges.acquisition is 0");
  configuration.note_idle_if(settings.expense == 0, {"expenses.inflation"}, always, "expenses.fixed is 0");

  const auto note_absent = [&](const std::string& group, std::initializer_list<const char*> figures) {
    for (const char* figure : figures) {
      configuration.note_idle("solvency.overrides." + group + figure, always,
                              "the unit-linked model has no such charge");
    }
  };
  note_absent("", {"spread", "spread_by_kind", "equity_kinds", "concentration", "counterparty",
                   "volatility_adjustment", "minimum_capital", "tiers", "risk_margin"});
  note_absent("shocks.", {"equity_type_2", "property", "currency", "symmetric_adjustment_margin"});
  note_absent("correlations.", {"equity_types", "equity_property", "equity_spread", "property_spread",
                                "interest_down_property", "interest_down_spread", "currency_equity",
                                "currency_interest", "currency_property", "currency_spread", "market_default",
                                "default_life", "disability_mortality", "disability_expense",
                                "disability_catastrophe", "revision_longevity", "revision_expense"});
  note_absent("operational.", {"limit", "premiums", "premium_growth", "best_estimate"});
  configuration.note_idle_if(settings.formula.name == "QIS4",
                             {"solvency.overrides.shocks.longevity", "solvency.overrides.shocks.catastrophe"},
                             always, "the QIS4 study has no such charge");
  solvency::note_figures_of_other_edition(settings.formula.rules, configuration);
}

}  // namespace backbook::unit_linked
