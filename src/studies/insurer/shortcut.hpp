// The studies' shortcut: it values the company at every year-end without any inner path, and pays the
// dividend that this allows. For kernels only.
#pragma once

#include "studies/insurer/exposure.hpp"
#include "studies/insurer/shortcut_liabilities.hpp"

namespace backbook::company::studies::inline BACKBOOK_ISA {

class Shortcut final : public Valuer, public DividendPolicy {
 public:
  ShortcutLiabilities liabilities;
  ShockedAssets assets;

  Shortcut(const Plan& plan, bool by_points);

  void value(Company& company, const RealWorld& world) override;
  Lane dividend(Company& company, const RealWorld& world, const Lane& most) override;

  /// The company that was last valued, in year 0, with each holding multiplied by `scale`.
  void value_with_assets_times(double scale, const Company& company);

 private:
  void value_opening(const Company& company, const RealWorld& world);
  void value_both_sides(const Company& company, const RealWorld& world);
  /// Sets the charges for these assets, of which each class has `scale` times this figure.
  void assess(const Company& company, const Exposure& exposure, Lane ClassAccounts::*value, double scale = 1);
  void find_losses_by_class(const Company& company, Lane ClassAccounts::*value, double scale);
  [[nodiscard]] solvency::Volumes<Lane> volumes_of(const Company& company) const;
  [[nodiscard]] BalanceSheet<Lane> balance_sheet_of(const Company& company) const;

  const Plan& plan_;
  const StudySettings& study_ = settings_of_study(plan_);
  bool has_own_market_shocks_;  ///< Whether any holding is foreign, or falls by more or less than its type.
  bool is_read_in_detail_;
  std::optional<Position<Lane>> opening_;
  ShortcutLiabilities::Totals totals_;
};

}  // namespace backbook::company::studies::inline BACKBOOK_ISA
