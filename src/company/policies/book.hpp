// The policies on lanes: lapses, crediting, claims and new business. For kernels only.
#pragma once

#include <memory>
#include <span>

#include "company/ledger.hpp"
#include "company/plan.hpp"
#include "market/market_paths.hpp"

namespace backbook::company {
struct RestartedBook;
}

namespace backbook::company::inline BACKBOOK_ISA {

class AnnuityPools;

Lane sum_of_blocks(const FloorBlocks& blocks, const Growth<Lane>& growth);

/// A group's schedule: one for all paths, or one for each where it depends on a guarantee that each path
/// sets.
class AnySchedule {
 public:
  AnySchedule() = default;
  AnySchedule(const Schedule<double>* all) : shared_(all->years.data()), first_year_(all->first_year) {}
  AnySchedule(const Schedule<Lane>* each) : by_path_(each->years.data()), first_year_(each->first_year) {}

  bool operator==(const AnySchedule&) const = default;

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
  int age, remaining;     ///< As the Group's, moving with the years.
  int last_premium_year;  ///< The last in which its growth takes premiums.
  Earns earns;
  bool lapses;
  bool of_one_term;  ///< Whether all its policies mature together.
  Mask shocked;      ///< Where the book's lapse shock hits it.

  Lane in_force;  ///< L, the share that had not lapsed by the last year-end.
  Growth<Lane> growth;
  Lane cash_values;  ///< Its book reserves at the last year-end; from step 1 on, those that earn the year's
                     ///< rate.
  Lane lapsing;      ///< From step 1 on, the share that leaves in the year.
  Lane guarantee;
  Lane credited;  ///< The rate last credited.
  Lane lapse;     ///< The law's last rate, before events and caps.
  Lane law_memory;
  Lane adjusted_payout;     ///< Only while the book `adjusts_payouts`.
  Growth<Lane> guaranteed;  ///< Had it earned only its guarantee, since the book began to track that.

  /// The rules on surrender values and reserves are for these alone.
  [[nodiscard]] bool is_savings() const { return earns == Earns::participation && lapses; }
  [[nodiscard]] BACKBOOK_INLINE YearOfGrowth<Lane> growth_in(int year, Timing timing) const {
    return {growth, credited, year <= last_premium_year, timing};
  }
  [[nodiscard]] BACKBOOK_INLINE Lane policies(int year) const {
    return schedule.in(year, [this](const auto& at_end) { return in_force * at_end.policies; });
  }
};

struct SegmentState {
  Lane benchmark, unsmoothed_benchmark;
  Lane participation;    ///< This year's rate, before the profit-sharing reserve; or a fund's return.
  PastRates<Lane> past;  ///< Of participation.
};

/// A year's random draws for the lapse laws.
struct LapseDraws {
  std::optional<Lane> normal;
  std::vector<Lane> exponentials;
  std::vector<Lane> of_groups;  ///< Uniform. Empty unless the number of surrenders is drawn.
};

/// A law's rate under a shock of the standard formula.
using LapseShock = Lane (*)(const solvency::Shocks&, const Lane&);

class Book {
 public:
  /// At the year-end.
  struct InForce {
    Lane policies = 0.0;
    Lane cash_values = 0.0, guaranteed_interest = 0.0;  ///< Of savings policies and annuities.
    Lane units = 0.0, other_reserves = 0.0;

    [[nodiscard]] BACKBOOK_INLINE Lane reserves() const { return cash_values + units + other_reserves; }

    /// It sets the cohort's own cash values too.
    template <bool IsBare = false>
    BACKBOOK_INLINE void count(Cohort& cohort, const auto& at_end) {
      const Lane own = cohort.cash_values = cohort.in_force * at_end.reserves.at(cohort.growth);
      policies += cohort.in_force * at_end.policies;
      if (IsBare || cohort.earns == Earns::participation) {
        cash_values += own;
        guaranteed_interest += own * cohort.guarantee;
      } else if (cohort.earns == Earns::fund) {
        units += own;
      } else {
        other_reserves += own;
      }
    }
  };
  struct Totals : InForce {
    Lane lapsed = 0.0, lapsed_cash_values = 0.0, stayed_cash_values = 0.0, interest = 0.0, premiums = 0.0;
    Lane guaranteed_payments = 0.0;  ///< The year's net payments, had policies earned only their guarantee.
    Lane policy_years = 0.0;         ///< The time for which policies were in force in the year.
    Lane invested_units = 0.0, unit_growth = 0.0, fees = 0.0, annuitised = 0.0;
    Lane unit_linked_premiums = 0.0, unit_linked_expenses = 0.0;
    /// The year's net payments on unit-linked policies, and on others that have no share in profits.
    Lane unit_linked_payments = 0.0, other_payments = 0.0;

    [[nodiscard]] Lane general_premiums() const { return premiums - unit_linked_premiums; }
  };

  std::vector<Cohort> cohorts;  ///< Those in force, in no particular order.
  std::vector<Cohort> matured;  ///< Those that ended in the year, if it `keeps_matured`.
  std::vector<SegmentState> segments;
  Totals totals;
  YearTerms<Lane> terms;     ///< Of the year that is under way, or has just ended.
  Lane share_allowed = 1.0;  ///< Of the year's requests to surrender.
  LapseShock lapse_shock = nullptr;
  bool shocks_options = false;  ///< Whether that reaches the annuity option.
  bool adjusts_payouts = false, keeps_matured = true;
  lapse::Events lapse_events = lapse::Events::all;
  bool splits_payments = false;  ///< Whether `totals` has the payments by kind of business.
  bool has_units;

  /// The book of year 0. It still has to be closed.
  explicit Book(const Plan& plan);
  /// From now on, `totals` has the guaranteed payments.
  void track_guarantees();
  /// From this year-end on, it counts nothing past a contract's boundary.
  void keep_within_boundaries(int year, const RestartedBook& restarted);

  /// From this year-end up to the book's last, annuities that were or will be bought go into these pools. No
  /// copy of the book may then be run.
  void pool_annuities(AnnuityPools& pools, int year, int last_year);

  /// Policyholders take note of the year-end's market.
  void watch_market(const MarketYear& market, const YieldCurve<Lane>& curve);
  /// The same for a move within no time, which no smoothing damps.
  void shift_benchmarks(const MarketYear& market, const YieldCurve<Lane>& curve);
  void forecast_participation(std::vector<ParticipationForecast<Lane>>& by_segment) const;

  /// Sets each cohort's `lapse`.
  void apply_laws(const YieldCurve<Lane>& curve, const LapseDraws& draws);
  void apply_law(std::span<Cohort> of_one_segment, const YieldCurve<Lane>& curve,
                 const LapseDraws& draws) const;
  /// Each policy decides on its own, with the law's rate as its chance.
  void draw_surrender_counts(int year, const LapseDraws& draws);
  /// The law's rate, or the share that was drawn, with the year's events.
  [[nodiscard]] BACKBOOK_INLINE Lane requested_rate(const Cohort& cohort, int year) const {
    const lapse::Behaviour& behaviour = plan_->segments[cohort.segment].lapse;
    const double share = behaviour.events.empty() ? 0 : behaviour.event_share(year, lapse_events);
    const Lane& rate = shares_drawn_.empty() ? cohort.lapse : shares_drawn_[cohort.group->id];
    return share == 0 ? rate : 1.0 - (1.0 - rate) * (1 - share);
  }
  [[nodiscard]] BACKBOOK_INLINE Lane lapse_rate(const Cohort& cohort, int year) const {
    return share_allowed * requested_rate(cohort, year);
  }
  /// Of the laws' last rates, by the policies at that year-end.
  [[nodiscard]] Lane mean_lapse_rate(int year) const;
  /// Settles who leaves in the year. They are paid with its claims.
  void count_surrenders(int year);
  /// From then until the claims are paid.
  [[nodiscard]] BACKBOOK_INLINE Lane policy_years(const Cohort& cohort, int year) const {
    return cohort.in_force * terms.share_staying(cohort.lapsing) *
           cohort.schedule.in(year, [](const auto& due) { return Lane(due.policy_years); });
  }
  /// The shocked cohorts have their mass lapse, between two years. Returns what the leavers get.
  Lane leave_at_once();

  /// Sets each cohort's `credited` from its segment's `participation`. `credit` does so unless a rule has.
  void declare_rates();
  void credit();
  void pay_claims_and_collect_premiums(int year, const Lane& rate_10y, Ledger<Lane>& ledger);
  /// Adds a group to the cohorts as it would be sold. `sell` must follow.
  Cohort& offer(const Group& group, const Lane& new_guarantee);
  void sell(Cohort& cohort, Ledger<Lane>& ledger);
  /// Multiplies the units of each segment by its factor, between two years.
  void revalue_units(std::span<const Lane> factors);
  /// Of the unit-linked policies in force: their number, and next year's expenses at the prices that
  /// schedules assume.
  [[nodiscard]] std::pair<Lane, Lane> unit_linked_policies_and_expenses(int year) const;
  /// Of the cohort's maturity benefits. A lapse shock acts on the share that declines the option (Art.
  /// 142(4)).
  [[nodiscard]] Lane share_annuitised(const Cohort& cohort, const Lane& rate_10y) const {
    const AnnuityOption* option = plan_->segments[cohort.segment].annuity_option();
    if (option == nullptr) return 0.0;
    const Lane share = option->share(cohort.guarantee, rate_10y);
    if (!shocks_options) return share;
    return select(cohort.shocked, 1.0 - lapse_shock(plan_->settings.solvency.rules.shocks, 1.0 - share),
                  share);
  }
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
  void fill(Cohort& cohort, const Group& group, const Lane& guarantee, const Lane& lapse) const;
  template <bool Participates>
  void apply_law_to(std::span<Cohort> of_one_segment, const YieldCurve<Lane>& curve,
                    const LapseDraws& draws) const;
  /// It is compiled once more for a book with no events and no drawn counts.
  template <bool ByLawAlone>
  void count_each_cohorts_surrenders(int year);
  /// It is compiled once more for a bare book on real-world paths.
  template <bool IsBare>
  void pay_each_cohort(int year, const Lane& rate_10y, Ledger<Lane>& ledger);
  /// Adds the annuities that the cohort's maturities buy, once it has closed its year.
  void buy_annuities(const Cohort& cohort, const auto& due, const Course<Lane>& course,
                     std::vector<Cohort>& bought) const;
  [[nodiscard]] Lane credited_rate(const Cohort& cohort) const;
  [[nodiscard]] Lane benchmark_yield(const Segment& segment, const MarketYear& market,
                                     const YieldCurve<Lane>& curve) const;

  const Plan* plan_;
  AnnuityPools* pools_ = nullptr;
  bool tracks_guarantees_ = false, rates_declared_ = false;
  Lane youngest_lapse_rate_ = 0.0;
  std::vector<Lane> shares_drawn_;  ///< By group, as the year's draws are.
  std::vector<std::shared_ptr<const void>>
      own_schedules_;  ///< Of the cohorts that do not go by their group's.
};

}  // namespace backbook::company::inline BACKBOOK_ISA
