// Turns one model point at a time into a schedule: what its product promises, to those who live and die.
#pragma once

#include "company/policies/groups.hpp"

namespace backbook::company {

/// What a death would pay: the larger of the two.
struct Cover {
  Linear<double> amount;
  double least = 0;
};

class PointProjector {
 public:
  /// From each point's entry, on the terms that were agreed.
  explicit PointProjector(const Plan& plan);
  /// For a valuation at the year-end `from_year`, and so within the contracts' boundaries. The stress starts
  /// then. `risk` names it, for products that have flows of their own.
  PointProjector(const Plan& plan, int from_year, const LifeStress& stress, std::string_view risk);

  /// The one that the cohorts of the run's own paths go by.
  static PointProjector of_run(const Plan& plan);

  /// What one policy is due, from its entry on. It is valid until the next call.
  PolicyYears promised_to(ModelPoint point);
  /// It is valid until the next call.
  const Schedule<double>& project(std::size_t point, std::optional<double> guarantee = {});
  /// Of one policy of the point that was projected last, as its schedule starts.
  [[nodiscard]] const Cover& cover() const { return cover_; }

 private:
  /// Sets `due_`, and changes the point to what the valuation counts of it. Returns the basis for that.
  Basis promise(ModelPoint& point);
  /// An annuity that is still to be bought costs what a valuation counts of the policy that buys it.
  void settle_price(ModelPoint& point);
  /// Returns the policies that reach the end.
  double fill(Schedule<double>& schedule, const ModelPoint& point, const Basis& basis, double entered);
  void add_costs(ScheduleYear<double>& year, const ModelPoint& point, int ahead) const;
  void buy_annuities(const ModelPoint& point, const Basis& basis, double maturing);

  const Plan& plan_;
  bool is_valuation_ = true;
  int from_year_;
  LifeStress stress_;
  std::string_view risk_;
  std::vector<double> expense_levels_, unstressed_levels_;
  double level_of_months_;  ///< Of a year's monthly expenses, over the level as it opens.
  std::vector<PolicyYear> room_;
  PolicyYears due_;
  Cover cover_;
  Schedule<double> schedule_, spare_;
};

}  // namespace backbook::company
