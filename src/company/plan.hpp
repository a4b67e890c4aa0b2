// Everything that does not depend on the path: validated input, the opening books, and tables.
#pragma once

#include "company/input/holdings.hpp"
#include "company/input/model_points.hpp"
#include "company/policies/decrements.hpp"
#include "company/policies/groups.hpp"
#include "market/market_plan.hpp"

namespace backbook::company {

/// Policies that share their product, lapse law, surrender terms and participation.
struct Segment {
  struct Yield {
    double weight;
    int maturity;
    bool of_bonds;  ///< On the market curve, with this spread; otherwise on the valuation curve.
    std::optional<std::size_t> spread;
  };

  std::string name;
  Product product;
  lapse::Behaviour lapse;
  std::vector<Yield> benchmark;
  std::vector<double> payout, log_payout;  ///< 1 less the penalty, by age; the last entry repeats.
  double participation = 0, past_lapse_rate = 0, benchmark_lag = 0;
  std::vector<double> past_participation;
};

/// The risks that the shortcut measures, and that results name.
struct Risks {
  static solvency::ModuleId named(std::string_view name) { return solvency::module_tree().find(name); }

  solvency::ModuleId interest_up = named("interest_up"), interest_down = named("interest_down"),
                     spread = named("spread");
  std::array<solvency::ModuleId, pool_kinds> pools{named("equity_type_1"), named("equity_type_2"),
                                                   named("property")};
  solvency::ModuleId lapse_up = named("lapse_up"), lapse_down = named("lapse_down"),
                     mass_lapse = named("mass_lapse");
  solvency::ModuleId mortality = named("mortality"), longevity = named("longevity"),
                     catastrophe = named("catastrophe"), expense = named("expense");
  solvency::ModuleId interest = named("interest"), equity = named("equity"), lapse = named("lapse"),
                     market = named("market"), life = named("life"), basic = named("basic");
};

/// Year 0 by the shortcut.
struct OpeningFigures {
  double assets_market = 0, liabilities_book = 0, liabilities_market = 0, own_funds = 0, scr = 0;
  double best_estimate = 0, risk_margin = 0;

  [[nodiscard]] double solvency_ratio() const { return scr > 0 ? own_funds / scr : not_applicable; }
};

struct Plan {
  Settings settings;  ///< With target weights settled and the extrapolation prepared.
  History history;
  std::vector<Segment> segments;
  bool has_segments = false;  ///< Whether the user named any.

  /// Those of the opening book, then one for each year's new business. Results call them cohorts.
  std::vector<ModelPoint> points;
  std::size_t opening_points = 0, rows_read = 0;
  std::vector<Group> groups;
  DefaultsUsed defaults_used;
  Decrements decrements;
  bool has_expenses = false;
  bool has_shortcut = true;  ///< Whether the studies' shortcut knows all its products.

  Holdings holdings;
  int years = 0;
  int longest_policy = 0, longest_bond = 0;
  int curve_length = 0;  ///< Of the valuation curve.
  MarketPlan market;     ///< The real world's.
  lapse::DrawsNeeded draws;
  Risks risks;
  OpeningFigures opening;

  [[nodiscard]] bool sells_policies() const { return points.size() > opening_points; }
  /// The year-end at which a point enters the book.
  [[nodiscard]] int entry_year(std::size_t point) const {
    return point < opening_points ? 0 : static_cast<int>(point - opening_points) + 1;
  }
  [[nodiscard]] const Group& group_sold_in(int year) const {
    return groups[groups.size() - (points.size() - opening_points) + year - 1];
  }
  /// The longest maturity of the valuation curve that risk-neutral paths depend on.
  [[nodiscard]] int valuation_length() const { return longest_policy + curve_length; }
  /// The same of the market's curve.
  [[nodiscard]] int valuation_reach() const {
    return settings.valuation.extrapolation.market_reach(valuation_length());
  }
  [[nodiscard]] std::string point_name(std::size_t point) const;
  /// An upper estimate of one thread's state, on the widest lanes.
  [[nodiscard]] double worker_bytes() const;
};

/// All but the market's paths: `market` has only what year 0 needs. Throws an InputError on bad input.
Plan plan_opening(const Settings& settings, Configuration& configuration);

}  // namespace backbook::company
