// Risk-neutral paths: as they are drawn, and fitted to the curve of one run. For kernels only.
#pragma once

#include "company/assets/asset_class.hpp"
#include "company/policies/lapse_draws.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// What a run reads of its curves. Nothing else is worked out, as whole curves would crowd the company out of
/// the caches.
class CurveReach {
 public:
  /// A trace shows the whole curves.
  enum class Reader { year_step, trace };

  CurveReach(const Plan& plan, Reader reader);

  /// The longest maturity whose price is read, so many years after the valuation.
  [[nodiscard]] int longest(int years_on) const { return std::max(at_valuation_ - years_on, in_every_year_); }
  /// The maturities whose rates are read, rising. None of them is read past `longest`.
  [[nodiscard]] const std::vector<int>& rates() const { return rates_; }

 private:
  int at_valuation_, in_every_year_;
  std::vector<int> rates_;
};

/// One lane's market and lapse draws as they were generated, by the years from the valuation. Every run of a
/// valuation sees the same.
struct DrawnPath {
  CurveReach reach;
  std::vector<MarketYear> market;
  std::vector<std::vector<Lane>> prices;  ///< Of the market's rates, by maturity.
  std::vector<LapseDraws> draws;
  bool is_on_zeros = true;  ///< Whether it was drawn on a curve of zeros.

  /// The certain path of a curve of zeros, on which the lapse laws take their means.
  DrawnPath(const Plan& plan, int years, CurveReach::Reader reader = CurveReach::Reader::year_step);
  void set_market(int years_on, const MarketYear& drawn);
  void draw(MarketPaths& paths, LapseRandomness& lapses, int years);
};

/// The same, fitted to the curve of one run. What lies out of reach is undefined.
struct FittedPath {
  std::vector<MarketYear> market;
  std::vector<YieldCurve<Lane>> curve;

  [[nodiscard]] YearEnd at(int years_on) const {
    return {&market[years_on], &curve[years_on], curve[years_on].price.data()};
  }
  /// Asks for what every year step reads of that year, if the path has it.
  BACKBOOK_INLINE void prefetch_year(std::size_t years_on) const {
    if (years_on >= market.size()) return;
    const MarketYear& then = market[years_on];
    prefetch(&then + 1);
    prefetch(&curve[years_on] + 1);
    prefetch(then.returns.data(), then.returns.size());
    prefetch(&then.spot[10]);
    prefetch(&curve[years_on].spot[1]);
    prefetch(&curve[years_on].spot[10]);
    prefetch(&curve[years_on].price[1], 10);
  }
};

/// Turns paths that were fitted to one curve into those of another. With R(u) the ratio of the two curves'
/// prices, the price P(u, m) gains the factor R(u + m) / R(u), the deflator R(u), and 1 + an index's return
/// R(u - 1) / R(u).
class Refit {
 public:
  Refit() = default;
  /// Both must reach `years` past the plan's curve; `drawn_on` is empty for a curve of zeros.
  Refit(const Plan& plan, const SpotRates<Lane>& curve, const SpotRates<double>& drawn_on, int years);

  /// Spreads stay as they are given.
  void apply(const DrawnPath& drawn, const std::vector<Lane>& spreads, FittedPath& fitted) const;

 private:
  int years_ = 0;
  std::size_t indices_ = 0;
  std::vector<Lane> ratio_, log_ratio_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
