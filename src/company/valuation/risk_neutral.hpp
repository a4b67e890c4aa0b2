// The company on risk-neutral paths. For kernels only.
#pragma once

#include "company/valuation/fitted_path.hpp"
#include "company/year_step.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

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
    conventions = {.payments_earn_interest = true, .bonds_default = true};
    now = path.at(0);
  }

  const LapseDraws& draw() override { return draws_[years_on_ + 1]; }
  void move() override {
    now = path_.at(++years_on_);
    path_.prefetch_year(years_on_ + 1);
  }
  Lane dividend(Company& company) override;

 private:
  const FittedPath& path_;
  const std::vector<LapseDraws>& draws_;
  Equity equity_;
  int years_on_ = 0;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
