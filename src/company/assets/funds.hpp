// The returns of indices in the company's currency, and of the funds that hold them. For kernels only.
#pragma once

#include "company/assets/asset_class.hpp"
#include "solvency/standard_formula.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// What the year's move of its currency makes of a holding.
BACKBOOK_INLINE Lane currency_growth(const Foreign& foreign, const MarketYear& market,
                                     const Lane& per_quanto_factor) {
  return 1.0 + foreign.open_share * ((1.0 + market.returns[foreign.factor]) * per_quanto_factor - 1.0);
}

/// Null unless the year was drawn risk-neutrally.
inline const QuantoFactors* quanto_of(const Foreign& foreign, const MarketYear& market) {
  return market.quanto.empty()
             ? nullptr
             : &market.quanto[foreign.factor + market.quanto.size() - market.returns.size()];
}

/// Per unit of a holding.
inline double currency_charge_on(const SolvencySettings& settings, const std::optional<Foreign>& foreign) {
  return foreign ? solvency::currency_charge(settings.currency_shocks[foreign->factor], foreign->open_share)
                 : 0;
}

BACKBOOK_INLINE Lane index_return(std::size_t index, const Foreign* foreign, const MarketYear& market) {
  if (foreign == nullptr) return market.returns[index];
  const QuantoFactors* quanto = quanto_of(*foreign, market);
  return (1.0 + market.returns[index]) *
             currency_growth(*foreign, market, quanto != nullptr ? 1 / quanto->of_indices[index] : 1.0) -
         1.0;
}

/// By segment, what its units are multiplied by if each of the market's indices falls by this share.
inline std::vector<Lane> fund_factors(const Plan& plan, const std::vector<Lane>& falls) {
  std::vector<Lane> factors(plan.segments.size(), 1.0);
  for (std::size_t s = 0; s < factors.size(); ++s) {
    const auto* fund = std::get_if<UnitLinked>(&plan.segments[s].product);
    for (std::size_t i = 0; fund != nullptr && i < fund->holdings.size(); ++i)
      factors[s] -= fund->holdings[i].weight * falls[fund->holdings[i].index];
  }
  return factors;
}

/// `short_rate` is last year-end's one-year rate.
inline Lane return_after_fee(const UnitLinked& fund, const AssetSettings& assets, const MarketYear& market,
                             const Lane& short_rate) {
  Lane gross = fund.cash_weight * short_rate;
  for (const UnitLinked::Holding& holding : fund.holdings)
    gross += holding.weight * index_return(holding.index, assets.foreign_index(holding.index), market);
  return (1.0 + gross) * (1 - fund.fee) - 1.0;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
