// The policies on lanes: lapses, crediting, claims and new business. For kernels only.
#pragma once

#include "market/market_paths.hpp"
#include "participating/year/stress.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {

/// Dividends leave own funds exactly at a multiple of the SCR, so a shortfall this small is rounding.
inline constexpr double solvency_slack = 1e-6;

struct Cohort {
  Lane count, value, guarantee;  ///< The cash value is per policy.
  Lane credited;                 ///< The rate last credited.
  Lane lapse;                    ///< The law's last rate, before events and caps. The valuation extends it.
  Lane law_memory;
  Lane adjusted_payout;  ///< Set only under a market value adjustment.
  const ModelPoint* terms;
  std::size_t id;  ///< Its place in Plan::cohorts.
  int age, remaining;
};

struct SegmentState {
  Lane benchmark;
  Lane participation;  ///< This year's rate, before the profit-sharing reserve.
  std::array<Lane, ValuationSettings::forecast_window> past;  ///< Oldest first, floored at 0.
  Lane trend_intercept, trend_slope;
  std::vector<Lane> growth;  ///< 1 + the participation rate forecast for so many years ahead.
};

/// A year's random draws for the lapse laws.
struct LapseDraws {
  std::optional<Lane> normal;
  std::vector<Lane> exponentials;
};

class Book {
 public:
  std::vector<Cohort> cohorts;  ///< Those in force, in no particular order.
  std::vector<SegmentState> segments;
  /// By id. Empty unless asked for in `open`.
  std::vector<CohortAccounts<Lane>> by_cohort;
  Lane assumed_lapse_rate;  ///< The mean of the last rates, as step 1 found them.
  Lane lapsed_cash_values;
  double expense_level = 1;  ///< Prices at the last year-end, over those of year 0.

  explicit Book(const Plan& plan) : plan_(&plan) {}

  void open(const Stress& stress, bool with_cohort_accounts, Accounts<Lane>& accounts);
  /// Policyholders take note of the year-end's market.
  void watch_market(const MarketYear& market, const YieldCurve<Lane>& curve, bool opening);
  /// Updates the participation forecast, and with it any market value adjustment.
  void look_ahead(int year, const YieldCurve<Lane>& curve);

  void surrender(int year, const YieldCurve<Lane>& curve, const LapseDraws& draws, Accounts<Lane>& accounts);
  /// Credits each segment's `participation`, through the profit-sharing reserve if there is one.
  void credit(int year, Accounts<Lane>& accounts);
  void pay_claims_and_collect_premiums(int year, Accounts<Lane>& accounts);
  void sell(int year, const YieldCurve<Lane>& curve, const LapseDraws& draws, Accounts<Lane>& accounts);
  /// Sums the closing book, and sets the book liabilities.
  void close(Accounts<Lane>& accounts);

  /// The standard formula's instant exit. Returns what it pays.
  Lane mass_lapse();

  /// What a surrender pays per unit of cash value.
  [[nodiscard]] BACKBOOK_INLINE Lane payout(const Cohort& cohort) const {
    if (plan_->settings.policies.market_value_adjustment) return cohort.adjusted_payout;
    return at_age(plan_->segments[cohort.terms->segment].payout, cohort.age);
  }
  [[nodiscard]] const Plan& plan() const { return *plan_; }

 private:
  void apply_law(std::span<Cohort> of_one_segment, const YieldCurve<Lane>& curve,
                 const LapseDraws& draws) const;
  [[nodiscard]] Lane stressed(const Cohort& cohort, const Lane& lapse_rate) const;
  [[nodiscard]] Lane share_allowed(int year, Accounts<Lane>& accounts) const;
  [[nodiscard]] Lane with_events(const Cohort& cohort, int year) const;
  void adjust_payout(Cohort& cohort, const YieldCurve<Lane>& curve) const;
  void use_profit_sharing_reserve(int year, Accounts<Lane>& accounts);
  void pay_deaths_and_expenses(int year, Accounts<Lane>& accounts);

  const Plan* plan_;
  const Stress* stress_ = nullptr;
  Lane youngest_lapse_rate_;
  std::vector<Lane> vintages_;  ///< The profit-sharing reserve by year of entry, oldest first.
};

}  // namespace backbook::participating::inline BACKBOOK_ISA
