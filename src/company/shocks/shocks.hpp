// The list of the kinds of risk. shock.hpp says what one is. For kernels only.
#pragma once

#include "company/shocks/expense.hpp"
#include "company/shocks/given.hpp"
#include "company/shocks/interest.hpp"
#include "company/shocks/lapse.hpp"
#include "company/shocks/mortality.hpp"
#include "company/shocks/prices.hpp"
#include "company/shocks/spread.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

inline void add_market_shocks(ShockList& list) {
  add_interest_shocks(list);
  add_pool_shocks(list);
  add_spread_shock(list);
  add_currency_shock(list);
}

inline void add_life_shocks(ShockList& list) {
  add_lapse_shocks(list);
  add_mortality_shocks(list);
  add_expense_shock(list);
  add_given_shocks(list);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
