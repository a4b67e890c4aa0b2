// The modules of the standard formula that the code names.
#pragma once

#include "company/input/solvency_settings.hpp"

namespace backbook::company {

struct Risks {
  static solvency::ModuleId named(std::string_view name) { return solvency::module_tree().find(name); }

  solvency::ModuleId interest_up = named("interest_up"), interest_down = named("interest_down"),
                     spread = named("spread"), currency = named("currency"),
                     concentration = named("concentration"), default_risk = named("default");
  std::array<solvency::ModuleId, pool_kinds> pools{named("equity_type_1"), named("equity_type_2"),
                                                   named("property")};
  solvency::ModuleId lapse_up = named("lapse_up"), lapse_down = named("lapse_down"),
                     mass_lapse = named("mass_lapse");
  solvency::ModuleId mortality = named("mortality"), longevity = named("longevity"),
                     catastrophe = named("catastrophe"), expense = named("expense"),
                     disability = named("disability"), revision = named("revision");
  solvency::ModuleId interest = named("interest"), equity = named("equity"), lapse = named("lapse"),
                     market = named("market"), life = named("life"), basic = named("basic");
};

}  // namespace backbook::company
