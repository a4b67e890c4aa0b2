// The real world as the studies see it: the company is valued by their shortcut at every year-end, and pays
// the dividend that this allows. For kernels only.
#pragma once

#include "company/projection/real_world.hpp"
#include "company/valuation/shortcut_liabilities.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class ShortcutWorld : public RealWorld {
 public:
  ShortcutLiabilities liabilities;

  ShortcutWorld(const Plan& plan, const Sampling& sampling, bool by_points)
      : RealWorld(plan, sampling), liabilities(plan, by_points) {}

  /// The company of year 0, valued. The world must stand there.
  Company open();
  /// Sets the company's charges for these assets, of which each class has `scale` times this figure. Its
  /// liabilities must have been valued.
  void assess(Company& company, const Exposure& exposure, Lane ClassAccounts::*value, double scale = 1) const;
  [[nodiscard]] BalanceSheet<Lane> balance_sheet_of(const Company& company) const;
  void close(Company& company) override;

 protected:
  Lane affordable_dividend(Company& company, const Lane& most) override;

 private:
  void value_liabilities(Company& company);
  void find_losses_by_class(Company& company, Lane ClassAccounts::*value, double scale) const;
  [[nodiscard]] solvency::Volumes<Lane> volumes_of(const Company& company) const;

  ShortcutLiabilities::Totals totals_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
