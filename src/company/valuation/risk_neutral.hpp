// Risk-neutral paths, and the company on them. For kernels only.
#pragma once

#include "company/policies/lapse_draws.hpp"
#include "company/year_step.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// One lane's market and lapse draws as they were generated, by the years from the valuation. Every run of a
/// valuation sees the same.
struct DrawnPath {
  std::vector<MarketYear> market;
  std::vector<LapseDraws> draws;

  /// The certain path of a curve of zeros, on which the lapse laws take their means.
  DrawnPath(const Plan& plan, int years);
  void draw(MarketPaths& paths, LapseRandomness& lapses, int years);
};

/// The same, fitted to the curve of one run.
struct FittedPath {
  std::vector<MarketYear> market;
  std::vector<YieldCurve<Lane>> curve;

  [[nodiscard]] YearEnd at(int years_on) const {
    return {&market[years_on], &curve[years_on], {curve[years_on].price.data()}};
  }
};

/// Turns paths that were fitted to one curve into those of another. With R(u) the ratio of the two curves'
/// prices, 1 + y(u, m) gains the factor (R(u) / R(u + m))^(1/m), the deflator R(u), and 1 + an index's return
/// R(u - 1) / R(u).
class Refit {
 public:
  Refit() = default;
  /// Both must reach `years` past the plan's curve; `drawn_on` is empty for a curve of zeros.
  Refit(const Plan& plan, const SpotRates<Lane>& curve, const SpotRates<double>& drawn_on, int years);

  /// Spreads stay as they are given.
  void apply(const DrawnPath& drawn, const std::vector<Lane>& spreads, FittedPath& fitted) const;

 private:
  int longest_ = 0;
  std::size_t indices_ = 0;
  std::vector<Lane> deflator_factor_;
  std::vector<std::vector<Lane>> yield_factor_;
};

/// Shareholders take each year's book profit or make good its loss, and at the end take all that is left.
class RiskNeutralWorld final : public World {
 public:
  /// What shareholders leave in the company, apart from `reserved_equity`, and the cash values that it stands
  /// beside.
  struct Equity {
    Lane retained, cash_values;
  };

  RiskNeutralWorld(const FittedPath& path, const std::vector<LapseDraws>& draws, const Equity& equity)
      : path_(path), draws_(draws), equity_(equity) {
    conventions = {.surrenders_earn_interest = true, .bonds_default = true};
    now = path.at(0);
  }

  const LapseDraws& draw() override { return draws_[years_on_ + 1]; }
  void move() override { now = path_.at(++years_on_); }
  Lane dividend(Company& company) override;

 private:
  const FittedPath& path_;
  const std::vector<LapseDraws>& draws_;
  Equity equity_;
  int years_on_ = 0;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
