// The studies' value of the whole book, with and without the shocks. For kernels only.
#pragma once

#include "solvency/interest_stress.hpp"
#include "studies/insurer/shortcut_outlook.hpp"

namespace backbook::company::studies::inline BACKBOOK_ISA {

/// The best estimate of a model point or of the book.
struct BestEstimate {
  Lane base = 0.0, if_rates_up = 0.0, if_rates_down = 0.0, if_more_lapses = 0.0, if_fewer_lapses = 0.0;
};

class ShortcutLiabilities {
 public:
  struct Totals {
    Lane best_estimate = 0.0, if_rates_up = 0.0, if_rates_down = 0.0;
    /// The life charges. Each counts only the points that lose.
    Lane lapse_up = 0.0, lapse_down = 0.0, mass_lapse = 0.0, mortality = 0.0, longevity = 0.0,
         catastrophe = 0.0, expense = 0.0;
    Lane benefits = 0.0, weighted_benefits = 0.0;  ///< For a risk margin by cost of capital.
    Lane guaranteed = 0.0, capital_at_risk = 0.0;  ///< For the MCR.
  };

  std::vector<ParticipationForecast<Lane>> forecasts;  ///< By segment.
  /// As last valued, for those in force. `by_point` is empty unless asked for.
  std::vector<BestEstimate> by_point;
  std::vector<Lane> by_group;

  ShortcutLiabilities(const Plan& plan, bool by_points);

  Totals value(const Company& company, const YieldCurve<Lane>& curve,
               const solvency::ShockedCurves<Lane>& shocked);

  // These go by the last call of `value`.

  /// The lapse rate that the cohort is assumed to keep.
  [[nodiscard]] BACKBOOK_INLINE Lane assumed_lapse(const Cohort& cohort) const {
    return study_.portfolio_lapse ? mean_lapse_ : cohort.lapse;
  }
  /// One policy, with `weights` in place of the prices.
  [[nodiscard]] Lane value_of(const PolicyInForce& policy, const Lane& lapse, const Lane* weights) const;

  /// Calls visit(point's place, policies in force, one of them) for the cohort's points that are in force.
  template <class Visit>
  BACKBOOK_INLINE void for_each_point(const Cohort& cohort, int year, const Visit& visit) const {
    for (const std::size_t id : cohort.group->points)
      visit_point(cohort, year, plan_.points[id],
                  [&](const Lane& count, const PolicyInForce& policy) { visit(id, count, policy); });
  }

 private:
  /// The loop over the book is compiled once more without the options that the 2019 study lacks, and then
  /// keeps its sums in registers.
  enum class Wanted { as_published, plain_policies, detailed_policies };

  static constexpr std::array<ValueCase, 6> all_columns{
      {{}, {curve_up}, {curve_down}, {.lapse = more_lapses}, {.lapse = fewer_lapses}, {run_off}}};

  template <class Visit>
  BACKBOOK_INLINE void visit_point(const Cohort& cohort, int year, const ModelPoint& point,
                                   const Visit& visit) const {
    const int elapsed = year - cohort.group->entry_year;
    if (point.remaining <= elapsed) return;
    visit(cohort.in_force * (point.policies * plan_.decrements.survival(point, elapsed)),
          PolicyInForce{
              point, elapsed,
              point.cash_value * cohort.growth.of_value +
                  (1 - plan_.segments[cohort.segment].charge) * point.premium * cohort.growth.of_premiums,
              cohort.guarantee, forecasts[cohort.segment]});
  }

  void look_ahead_to_expenses(const Company& company);
  void look_ahead(const Company& company, const YieldCurve<Lane>& curve);
  [[nodiscard]] std::array<Lane, 3> lapse_rates(const Lane& assumed) const;
  void look_ahead_for(const Cohort& cohort);
  template <Wanted What>
  Totals value_book(const Company& company);
  template <Wanted What, const auto& Cases, class Outlook, std::size_t Rates>
  auto values(const PolicyInForce& policy, const Outlook& outlook,
              const std::array<Lane, Rates>& lapse) const;
  template <Wanted What>
  BestEstimate value_point(const Lane& count, const PolicyInForce& policy, const Lane& lapse,
                           const Lane& payout, Totals& totals) const;
  void add_life_charges(const Lane& count, const PolicyInForce& policy, const Lane& unstressed,
                        Totals& totals) const;

  const Plan& plan_;
  const StudySettings& study_ = settings_of_study(plan_);
  bool detailed_, as_published_;
  LifeAssumptions life_;
  std::array<Weights, 4> weights_;
  ParticipationForecast<Lane> no_participation_;
  Lane mean_lapse_ = 0.0;
  std::vector<Lane> run_off_, run_off_start_, run_off_end_;
  /// Of the cohort whose detailed policies are being valued.
  CohortOutlook<all_columns> outlook_;
  CohortOutlook<one_case> with_lasting_mass_, without_participation_;
  mutable CohortOutlook<one_case> of_one_policy_;
};

}  // namespace backbook::company::studies::inline BACKBOOK_ISA
