// The policies on lanes: lapses, crediting, claims and new business. For kernels only.
#pragma once

#include <span>

#include "company/ledger.hpp"
#include "company/plan.hpp"
#include "market/market_paths.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// A group's schedule: one for all paths, or one for each where a shock hits other policies on each.
class AnySchedule {
 public:
  AnySchedule() = default;
  AnySchedule(const Schedule<double>* all) : shared_(all->years.data()), first_year_(all->first_year) {}
  AnySchedule(const Schedule<Lane>* each) : by_path_(each->years.data()), first_year_(each->first_year) {}

  /// Calls `use` with that year of it.
  template <class Use>
  BACKBOOK_INLINE auto in(int year, const Use& use) const {
    assert(year >= first_year_);
    if (by_path_ == nullptr) [[likely]] {
      return use(shared_[year - first_year_]);
    }
    return use(by_path_[year - first_year_]);
  }

 private:
  const ScheduleYear<double>* shared_ = nullptr;
  const ScheduleYear<Lane>* by_path_ = nullptr;
  int first_year_ = 0;
};

/// What a path carries of a Group. schedule.hpp tells how its totals follow.
struct Cohort {
  const Group* group;
  AnySchedule schedule;
  std::size_t segment;
  int age, remaining;  ///< As the Group's, moving with the years.
  bool shocked;        ///< Whether the book's lapse shock hits it.
  bool of_one_term;    ///< Whether all its policies mature together.

  Lane in_force;  ///< L, the share that has not lapsed.
  Growth<Lane> growth;
  Lane cash_values;  ///< At the last year-end; from step 1 on, of the policies that stay.
  Lane guarantee;
  Lane credited;  ///< The rate last credited.
  Lane lapse;     ///< The law's last rate, before events and caps. The shortcut extends it.
  Lane law_memory;
  Lane adjusted_payout;     ///< Only while the book `adjusts_payouts`.
  Growth<Lane> guaranteed;  ///< Had it earned only its guarantee, since the book began to track that.

  [[nodiscard]] BACKBOOK_INLINE Lane policies(int year) const {
    return schedule.in(year, [this](const auto& at_end) { return in_force * at_end.policies; });
  }
};

struct SegmentState {
  Lane benchmark, unsmoothed_benchmark;
  Lane participation;                      ///< This year's rate, before the profit-sharing reserve.
  std::array<Lane, forecast_window> past;  ///< Oldest first, floored at 0.
};

/// A year's random draws for the lapse laws.
struct LapseDraws {
  std::optional<Lane> normal;
  std::vector<Lane> exponentials;
};

/// A law's rate under a shock of the standard formula.
using LapseShock = Lane (*)(const solvency::Shocks&, const Lane&);

class Book {
 public:
  /// At the year-end.
  struct InForce {
    Lane policies = 0.0, cash_values = 0.0, guaranteed_interest = 0.0;

    /// It sets the cohort's own cash values too.
    BACKBOOK_INLINE void count(Cohort& cohort, const auto& at_end) {
      cohort.cash_values = cohort.in_force * at_end.cash_values.at(cohort.growth);
      policies += cohort.in_force * at_end.policies;
      cash_values += cohort.cash_values;
      guaranteed_interest += cohort.cash_values * cohort.guarantee;
    }
  };
  struct Totals : InForce {
    Lane lapsed = 0.0, lapsed_cash_values = 0.0, stayed_cash_values = 0.0, interest = 0.0, premiums = 0.0;
    Lane guaranteed_payments = 0.0;  ///< The year's net payments, had policies earned only their guarantee.
  };

  std::vector<Cohort> cohorts;  ///< Those in force, in no particular order.
  std::vector<Cohort> matured;  ///< Those that ended in the year, if it `keeps_matured`.
  std::vector<SegmentState> segments;
  Totals totals;
  Lane share_allowed = 1.0;  ///< Of the year's requests to surrender.
  LapseShock lapse_shock = nullptr;
  bool adjusts_payouts = false, has_lapse_events = true, keeps_matured = true;

  /// The book of year 0. It still has to be closed.
  explicit Book(const Plan& plan);
  /// From now on, `totals` has the guaranteed payments.
  void track_guarantees();

  /// Policyholders take note of the year-end's market.
  void watch_market(const MarketYear& market, const YieldCurve<Lane>& curve);
  /// The same for a move within no time, which no smoothing damps.
  void shift_benchmarks(const MarketYear& market, const YieldCurve<Lane>& curve);
  void forecast_participation(std::vector<ParticipationForecast<Lane>>& by_segment) const;

  /// Sets each cohort's `lapse`.
  void apply_laws(const YieldCurve<Lane>& curve, const LapseDraws& draws);
  void apply_law(std::span<Cohort> of_one_segment, const YieldCurve<Lane>& curve,
                 const LapseDraws& draws) const;
  /// The law's rate with the year's events.
  [[nodiscard]] BACKBOOK_INLINE Lane requested_rate(const Cohort& cohort, int year) const {
    const lapse::Behaviour& behaviour = plan_->segments[cohort.segment].lapse;
    const double share = behaviour.events.empty() || !has_lapse_events ? 0 : behaviour.event_share(year);
    return share == 0 ? cohort.lapse : 1.0 - (1.0 - cohort.lapse) * (1 - share);
  }
  [[nodiscard]] BACKBOOK_INLINE Lane lapse_rate(const Cohort& cohort, int year) const {
    return share_allowed * requested_rate(cohort, year);
  }
  /// Of the laws' last rates, by the policies at that year-end.
  [[nodiscard]] Lane mean_lapse_rate(int year) const;
  /// Each leaver gets `with_interest` times the surrender value.
  void surrender(int year, const Lane& with_interest, Ledger<Lane>& ledger);
  /// This share of the shocked cohorts leaves between two years. Returns what they get.
  Lane leave_at_once(double share);

  /// Sets each cohort's `credited` from its segment's `participation`. `credit` does so unless a rule has.
  void declare_rates();
  void credit();
  void pay_claims_and_collect_premiums(int year, Ledger<Lane>& ledger);
  /// The year's new business as it would be sold, and its sale.
  [[nodiscard]] Cohort offer(int year, const Lane& guarantee) const;
  void sell(const Cohort& cohort, Ledger<Lane>& ledger);
  /// Sums the book anew, after a change between two years.
  void close(int year);

  /// What a surrender pays per unit of cash value: by the penalty alone, and in the end.
  [[nodiscard]] double after_penalty(const Cohort& cohort) const {
    return at_age(plan_->segments[cohort.segment].payout, cohort.age);
  }
  [[nodiscard]] BACKBOOK_INLINE Lane payout(const Cohort& cohort) const {
    return adjusts_payouts ? cohort.adjusted_payout : Lane(after_penalty(cohort));
  }

 private:
  [[nodiscard]] Cohort cohort_of(const Group& group, const Lane& guarantee, const Lane& lapse) const;
  [[nodiscard]] Lane credited_rate(const Cohort& cohort) const;
  [[nodiscard]] Lane benchmark_yield(const Segment& segment, const MarketYear& market,
                                     const YieldCurve<Lane>& curve) const;

  const Plan* plan_;
  bool tracks_guarantees_ = false, rates_declared_ = false;
  Lane youngest_lapse_rate_ = 0.0;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
