// The monthly market on a lane of paths (Kochanski 2010, section 4). For kernels only.
#pragma once

#include <vector>

#include "numerics/draws.hpp"
#include "studies/unit_linked/plan.hpp"

namespace backbook::inline BACKBOOK_ISA::unit_linked_lanes {

using namespace backbook::unit_linked;

/// What every run reads in every month.
struct Growth {
  Lane bank, fund;
  Lane surprise;  ///< The fund's return beyond the bank's, before fees, discounted from the month's start.
};

class MarketPaths {
 public:
  std::vector<Growth> growth;                          ///< By month.
  std::vector<Lane> short_rate, unit_price, discount;  ///< At each month's start, and at the last one's end.
  std::vector<Lane> recent_growth;                     ///< Of the unit price, up to each month's end.

  explicit MarketPaths(const Plan& plan)
      : growth(plan.months),
        short_rate(plan.months + 1, plan.settings.rates.short_rate),
        unit_price(plan.months + 1, 1.0),
        discount(plan.months + 1, 1.0),
        recent_growth(plan.settings.lapse.dynamic ? plan.months : 0),
        settings_(plan.settings) {}

  /// Without draws, neither the short rate nor the fund has any shock.
  void generate(Draws* draws) {
    constexpr double dt = 1.0 / 12;
    const Cir cir = settings_.rates;
    const FundSettings fund = settings_.fund;
    const double deviation = draws != nullptr ? fund.volatility * std::sqrt(dt) : 0;
    const double own_share = std::sqrt(1 - fund.correlation * fund.correlation);
    const double after_fee = 1 - monthly_rate(fund.fee);
    for (std::size_t t = 0; t < growth.size(); ++t) {
      const Lane own_shock = draws != nullptr ? draws->normal() : 0.0;
      const Lane rate_shock = draws != nullptr ? draws->normal() : 0.0;
      const Lane fund_shock = fund.correlation * rate_shock + own_share * own_shock;
      const Lane r = short_rate[t], bank = exp(r * dt);
      const Lane excess = expm1(deviation * fund_shock - deviation * deviation / 2);
      growth[t] = {bank, bank * (1.0 + excess) * after_fee, discount[t] * excess};
      short_rate[t + 1] =
          r + cir.speed * dt * (cir.mean_level - r) + cir.volatility * sqrt(max(r, 0.0) * dt) * rate_shock;
      unit_price[t + 1] = unit_price[t] * growth[t].fund;
      discount[t + 1] = discount[t] / bank;
    }
    for (int t = 0; t < static_cast<int>(recent_growth.size()); ++t) {
      recent_growth[t] = unit_price[t + 1] / unit_price[std::max(0, t + 1 - settings_.lapse.dynamic->months)];
    }
  }

 private:
  const Settings& settings_;
};

/// The factor on the lapse rate after the unit price has grown by the factor `recent_growth`.
BACKBOOK_INLINE Lane lapse_factor(const DynamicLapse& dynamic, const Lane& recent_growth) {
  return select(recent_growth > 1 + dynamic.rise, dynamic.after_rise,
                select(recent_growth < 1 - dynamic.fall, dynamic.after_fall, 1.0));
}

}  // namespace backbook::inline BACKBOOK_ISA::unit_linked_lanes
