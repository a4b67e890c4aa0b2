// Everything that does not depend on the path: validated input, the opening books, and tables.
#pragma once

#include "company/counterparties.hpp"
#include "company/input/holdings.hpp"
#include "company/input/model_points.hpp"
#include "company/policies/decrements.hpp"
#include "company/policies/groups.hpp"
#include "company/risks.hpp"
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
  Traits traits;
  lapse::Behaviour lapse;
  std::vector<Yield> benchmark;
  std::vector<double> payout, log_payout;  ///< 1 less the penalty, by age; the last entry repeats.
  double participation = 0, past_lapse_rate = 0, benchmark_lag = 0;
  double charge = 0, commission = 0, mass_lapse = 0;
  PaymentTerms payments;
  std::vector<double> past_participation;

  [[nodiscard]] bool is_savings() const { return traits.earns == Earns::participation && traits.lapses; }
  /// In the sense of the MCR (Art. 251). A level annuity is not.
  [[nodiscard]] bool is_with_profits() const {
    return is_savings() || (traits.earns == Earns::participation && participation > 0);
  }
  [[nodiscard]] const AnnuityOption* annuity_option() const {
    const auto* savings = std::get_if<Savings>(&product);
    return savings != nullptr && savings->annuity_option ? &*savings->annuity_option : nullptr;
  }
  /// Whether its product has flows of its own under this shock.
  [[nodiscard]] bool reads_shock(std::string_view risk) const {
    return std::visit([&](const auto& own) { return own.reads_shock(risk); }, product);
  }
};

/// The totals of year 0 that need no valuation.
struct OpeningFigures {
  double assets_market = 0, liabilities_book = 0, units = 0, swaps = 0, debt_book = 0;
};

template <Isa>
OpeningFigures opening_figures(const Plan& plan);

struct Plan {
  Settings settings;  ///< With target weights settled.
  History history;
  std::vector<Segment> segments;
  bool has_segments = false;  ///< Whether the user named any.

  /// Those of the opening book, then the sales, then the annuities that either may buy. Results call them
  /// cohorts.
  std::vector<ModelPoint> points;
  std::size_t opening_points = 0, rows_read = 0;
  std::vector<TableSource> files;  ///< Those that the points come from.
  std::vector<Group> groups;
  std::vector<std::vector<std::size_t>> sales;  ///< By year, the groups that are sold.
  DefaultsUsed defaults_used;
  Decrements decrements;
  bool has_mortality = false, is_unisex = true, has_expenses = false, has_commissions = false;
  bool has_only_savings = true;  ///< Whether every segment is of plain savings policies.
  bool has_shares_of_costs = false;
  /// Whether its policies are as simple as the studies': they only save, lapse and mature, at year-ends.
  bool is_bare = false;

  Holdings holdings;
  SwapLegs swaps;
  std::vector<Counterparty> counterparties;
  Issuers issuers;
  int years = 0;
  int longest_policy = 0;  ///< With any annuity that it buys.
  int longest_bond = 0;
  int curve_length = 0;                       ///< Of the valuation curve.
  MarketPlan market;                          ///< The real world's.
  std::vector<Extrapolation> extrapolations;  ///< By year-end, and prepared.
  lapse::DrawsNeeded draws;
  Risks risks;
  OpeningFigures opening;
  double assets_before_stress = 0;

  [[nodiscard]] Timing timing() const { return settings.policies.timing; }
  [[nodiscard]] bool sells_policies() const {
    return points.size() > opening_points && !points[opening_points].purchase;
  }
  template <class Test>
  [[nodiscard]] bool any_segment(Test test) const {
    return std::any_of(segments.begin(), segments.end(), test);
  }
  template <class Kind>
  [[nodiscard]] bool has_product() const {
    return any_segment([](const Segment& segment) { return std::holds_alternative<Kind>(segment.product); });
  }
  /// What tells the schedules under this risk from others of the same stress: its name, if any product reads
  /// it.
  [[nodiscard]] std::string_view shock_read(std::string_view risk) const {
    return any_segment([risk](const Segment& segment) { return segment.reads_shock(risk); }) ? risk : "";
  }
  [[nodiscard]] solvency::EquityShock shock_of_index(std::size_t index) const {
    return settings.solvency.shock_of(settings.assets.kind_of_index(index),
                                      settings.assets.equity_kinds[index]);
  }
  /// False for a module that results leave out, because nothing in the scenario could bear it.
  [[nodiscard]] bool may_bear(solvency::ModuleId module) const;
  /// The longest maturity of the valuation curve that risk-neutral paths depend on.
  [[nodiscard]] int valuation_length() const { return longest_policy + curve_length; }
  /// The same of the market's curve.
  [[nodiscard]] int valuation_reach() const { return market_reach(valuation_length()); }
  /// The longest market maturity that a valuation curve of this length depends on, in any year.
  [[nodiscard]] int market_reach(int longest) const { return extrapolations.back().market_reach(longest); }
  [[nodiscard]] const solvency::Rules& rules_in(int year) const { return settings.solvency.rules_in(year); }
  [[nodiscard]] const Extrapolation& extrapolation_in(int year) const { return extrapolations.at(year); }
  /// The metric of the own funds that the solvency ratio counts.
  [[nodiscard]] std::string_view metric_of_own_funds() const {
    return settings.solvency.has_debt || settings.solvency.tax ? "eligible_own_funds" : "own_funds";
  }
  /// Risk-neutral paths never do, as that risk has no price.
  [[nodiscard]] bool draws_surrender_counts() const {
    return settings.policies.random_surrenders && !settings.valuation_mode;
  }
  /// The market that risk-neutral paths are drawn from.
  [[nodiscard]] MarketSettings market_to_value_on() const;
  [[nodiscard]] std::string point_name(std::size_t point) const;
};

/// Year 0 is the same on every path, so the narrowest lanes do the least work.
inline Isa narrowest_isa() { return usable_isas().front(); }

/// All but the market's paths: `market` has only what year 0 needs. Throws an InputError on bad input.
Plan plan_opening(const Settings& as_read, Configuration& configuration);

}  // namespace backbook::company
