// A trace's statements, from each opening balance to the closing one. For kernels only.
#pragma once

#include "company/company.hpp"
#include "engine/sheet.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// What the trace has summed over its own rows, apart from the year step's totals.
struct TracedFlows {
  Lane price_changes = 0.0;  ///< Of the opening holdings, each priced on its own.
  Lane surrendered = 0.0, credited = 0.0, of_deaths = 0.0, matured = 0.0, saved = 0.0;  ///< Cash values.
  Lane change_in_cash_values = 0.0;
  Lane change_in_other_reserves = 0.0;  ///< Of the products that have no cash value.

  struct AtMarket {
    Lane change_in_excess;  ///< Of the best estimate over the cash values.
    Position<Lane> before, after;
  };
  std::optional<AtMarket> at_market;  ///< It is known only where each model point is valued.
};

/// Adds the year's rows of roll_forward.csv, for the path at `place`.
void roll_forward(const Company& before, const Company& after, const TracedFlows& flows, std::size_t place,
                  Sheet& sheet);

}  // namespace backbook::company::inline BACKBOOK_ISA
