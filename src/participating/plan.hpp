// Everything that does not depend on the path: validated input, the opening books, and tables.
#pragma once

#include "market/market_plan.hpp"
#include "participating/accounts.hpp"
#include "participating/input/holdings.hpp"
#include "participating/input/model_points.hpp"

namespace backbook::participating {

/// Policies that share their lapse law, surrender terms and participation.
struct Segment {
  struct Yield {
    double weight;
    int maturity;
    bool of_bonds;  ///< On the market curve, with this spread; otherwise on the valuation curve.
    std::optional<std::size_t> spread;
  };

  std::string name;
  lapse::Behaviour lapse;
  std::vector<Yield> benchmark;
  std::vector<double> payout, log_payout;  ///< 1 less the penalty, by age; the last entry repeats.
  double participation = 0, past_lapse_rate = 0;
  std::vector<double> past_participation;
};

struct Plan {
  Settings settings;  ///< With target weights settled and the extrapolation prepared.
  History history;
  std::vector<Segment> segments;
  bool has_segments = false;  ///< Whether the user named any.

  /// The opening cohorts, then one for each year's new business.
  std::vector<ModelPoint> cohorts;
  std::size_t opening_cohorts = 0, rows_read = 0;
  DefaultsUsed defaults_used;
  std::array<std::vector<double>, 2> death_rates;  ///< By sex and age; empty without mortality.
  /// Whether the best estimate needs more than cash values and one surrender penalty.
  bool detailed_policies = false;

  Holdings holdings;
  int years = 0;
  int longest_policy = 0, longest_bond = 0;
  int curve_length = 0;  ///< Of the valuation curve.
  MarketPlan market;
  lapse::DrawsNeeded draws;
  Accounts<double> opening;  ///< Year 0.

  [[nodiscard]] bool sells_policies() const { return cohorts.size() > opening_cohorts; }
  /// The year-end at which a cohort enters the book.
  [[nodiscard]] int entry_year(std::size_t cohort) const {
    return cohort < opening_cohorts ? 0 : static_cast<int>(cohort - opening_cohorts) + 1;
  }
  [[nodiscard]] std::string cohort_name(std::size_t cohort) const;
};

/// All but the market's paths: `market` has only what year 0 needs. Throws an InputError on bad input.
Plan plan_opening(const Settings& settings, Configuration& configuration);

}  // namespace backbook::participating
