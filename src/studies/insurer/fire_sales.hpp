// What it costs the sector to raise cash together (Kubitza, Berdin and Gründl 2019, equations 12 to 14).
#pragma once

#include <optional>

#include "numerics/scalar_math.hpp"

namespace backbook::company::studies {

struct FireSales {
  double sector_reserves = 0, price_impact_per_billion = 0;
  std::optional<double> sector_equity;
  bool feedback = false;

  template <class Number>
  struct Sale {
    Number cost, price_impact;
  };

  /// The sector's, if every insurer has this shortfall in proportion to these liabilities. To raise N the
  /// sector must sell S, where S (1 - impact S) = N. No sale raises more than 1 / (4 impact).
  template <class Number>
  [[nodiscard]] Sale<Number> sale(const Number& shortfall, double liabilities) const {
    const double impact = price_impact_per_billion / 1e9;
    if (impact == 0) return {0.0, 0.0};
    const Number share_of_most = min(4 * impact * sector_reserves / liabilities * shortfall, 1.0);
    const Number fall = 0.5 * share_of_most / (1.0 + sqrt(1.0 - share_of_most));  // impact S
    return {fall * fall / impact, fall};
  }
};

}  // namespace backbook::company::studies
