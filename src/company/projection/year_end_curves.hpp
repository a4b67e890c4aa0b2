// The curves of a real-world year-end. For kernels only.
#pragma once

#include "company/assets/asset_class.hpp"
#include "company/plan.hpp"
#include "solvency/interest_stress.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// Liabilities are valued on the extrapolated curve, and bonds on the market's.
class YearEndCurves {
 public:
  explicit YearEndCurves(const Plan& plan)
      : plan_(&plan),
        are_one_(plan.extrapolation_in(0).rule == Extrapolation::Rule::none ||
                 plan.longest_bond <= plan.extrapolation_in(0).last_liquid_point),
        valuation_(plan.curve_length),
        bonds_(are_one_ ? 0 : plan.longest_bond) {}

  /// Those of year 0.
  YearEndCurves(const Plan& plan, const MarketYear& market) : YearEndCurves(plan) { fit(market); }

  /// Goes on to the next year-end.
  void advance(const MarketYear& market) {
    ++year_;
    fit(market);
  }

  [[nodiscard]] int year() const { return year_; }
  /// Whether no bond is longer than the last liquid point, so that one curve serves both sides.
  [[nodiscard]] bool are_one() const { return are_one_; }
  [[nodiscard]] const YieldCurve<Lane>& of_valuation() const { return valuation_; }
  [[nodiscard]] const YieldCurve<Lane>& of_bonds() const { return are_one_ ? valuation_ : bonds_; }
  [[nodiscard]] YearEnd with(const MarketYear& market) const {
    return {&market, &valuation_, of_bonds().price.data()};
  }

 private:
  void fit(const MarketYear& market) {
    plan_->extrapolation_in(year_).apply(market.spot, valuation_);
    for (int m = 1; m <= bonds_.longest(); ++m) bonds_.set_spot(m, market.spot[m]);
  }

  const Plan* plan_;
  int year_ = 0;
  bool are_one_;
  YieldCurve<Lane> valuation_, bonds_;
};

/// Both curves under the interest shocks.
class ShockedYearEnd {
 public:
  explicit ShockedYearEnd(const Plan& plan)
      : plan_(plan),
        are_one_(YearEndCurves(plan).are_one()),
        valuation_(plan.curve_length),
        bonds_(plan.longest_bond) {}

  void update(const MarketYear& market, const YearEndCurves& curves) {
    const solvency::Rules& rules = plan_.rules_in(curves.year());
    valuation_.update(rules, plan_.extrapolation_in(curves.year()), market.spot, curves.of_valuation());
    if (!are_one_) bonds_.update_for_bonds(rules, curves.of_bonds(), curves.of_valuation(), valuation_);
  }

  [[nodiscard]] const solvency::ShockedCurves<Lane>& of_valuation() const { return valuation_; }
  [[nodiscard]] const solvency::ShockedCurves<Lane>& of_bonds() const {
    return are_one_ ? valuation_ : bonds_;
  }

 private:
  const Plan& plan_;
  bool are_one_;
  solvency::ShockedCurves<Lane> valuation_, bonds_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
