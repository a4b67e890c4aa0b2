// The figures of the Solvency II standard formula. They are data: data/solvency/, then `solvency.overrides`.
#pragma once

#include <array>
#include <chrono>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "input/keys.hpp"
#include "solvency/modules.hpp"

namespace backbook::solvency {

enum class Edition { of_2016, of_2027 };
/// The parts of the review that can be applied one by one, to see what each does.
enum class Measure { extrapolation, volatility_adjustment, risk_margin, interest };
enum class Rating { aaa, aa, a, bbb, bb, b, unrated, exempt };

/// In the order of Rating.
const std::vector<std::string>& rating_names();

enum class BondKind {
  ordinary,
  covered,
  non_eea_state,
  infrastructure_project,
  infrastructure_company,
  mortgage
};
enum class EquityKind { long_term, strategic, infrastructure_project, infrastructure_company };

constexpr bool is_infrastructure(std::optional<EquityKind> kind) {
  return kind >= EquityKind::infrastructure_project;
}

/// In the order of their enums.
const std::vector<std::string>& bond_kind_names();
const std::vector<std::string>& equity_kind_names();

/// Reads our names in any case, and AA-, Baa1, CCC, NR or a credit quality step from 0 to 6.
std::optional<Rating> parse_rating(std::string_view text);

/// By credit quality step.
using ByStep = std::array<double, 7>;

/// Each table is indexed by maturity, up to `longest_shocked`.
struct InterestShocks {
  Edition edition = Edition::of_2016;
  static constexpr int longest_shocked = 300;
  std::vector<double> up, down, up_shift, down_shift, floor;
  double least_rise = 0, ultimate_rate_shift = 0;
};

struct SpreadBands {
  static constexpr std::size_t count = 5;
  static constexpr double years = 5;
  std::array<double, count> start{}, per_year{};
  double uncovered = 1;  ///< The share of an unrated bond's value that its collateral does not cover.
};

struct Shocks {
  double equity_type_1, equity_type_2, symmetric_adjustment_limit, symmetric_adjustment_margin, property,
      currency;
  double mortality, longevity, catastrophe, expense, expense_inflation;
  double lapse_up, lapse_down, lapse_down_limit, mass_lapse;
};

struct EquityShock {
  double fall = 0, adjustment = 0;  ///< The second is the weight of the symmetric adjustment.
};

struct Concentration {
  ByStep threshold, factor, factor_of_non_eea_states;
  double covered_threshold, covered_factor, building_threshold, building_factor;
};

struct CounterpartyDefault {
  ByStep probability;
  double probability_of_unrated_banks, derivative_loss, margined_mitigation;
  double home_value, home_recovery, least_mortgage_loss, type_2, overdue, types;
};

struct VolatilityRules {
  Edition edition;
  double application, state_correction, other_correction, country_multiple, country_trigger, country_phase_in;
  std::array<double, 3> state_slopes, other_slopes;
};

struct Operational {
  double limit, premiums, premium_growth, best_estimate, unit_linked_expenses;
};

struct MinimumCapital {
  double guaranteed, discretionary, unit_linked, other, capital_at_risk, least, most;
};

struct TierLimits {
  double restricted_tier_1, tiers_2_and_3, tier_3, tier_2_for_mcr;
};

struct RiskMargin {
  double cost_of_capital, decay, least_weight;
};

struct Rules {
  Edition edition = Edition::of_2016, of_extrapolation = edition;
  InterestShocks interest;
  std::array<SpreadBands, static_cast<std::size_t>(Rating::exempt)> spread;
  std::map<std::pair<BondKind, Rating>, SpreadBands> spread_by_kind;
  std::array<EquityShock, 4> equity_kinds{};
  Concentration concentration{};
  CounterpartyDefault counterparty{};
  VolatilityRules volatility_adjustment{};
  Shocks shocks{};
  /// By their keys, for risks whose shock is one number that no formula here reads.
  std::map<std::string, double, std::less<>> further_shocks;
  std::vector<double> correlations = std::vector<double>(module_tree().correlations.size());
  Operational operational{};
  MinimumCapital minimum_capital{};
  TierLimits tiers{};
  RiskMargin risk_margin{};
  /// The modules that charges are aggregated over. A model may leave out those that it cannot bear.
  std::shared_ptr<const ModuleTree> tree{std::shared_ptr<void>(), &module_tree()};

  void take(Measure measure, const Rules& revised);
  /// All zeros for what bears no spread risk.
  [[nodiscard]] SpreadBands spread_of(BondKind kind, Rating rating) const;
};

const Rules& shipped_rules(Edition edition);

/// The review applies from 30 January 2027 (Directive (EU) 2025/2, Art. 4).
inline Edition edition_on(std::chrono::year_month_day date) {
  using namespace std::chrono;
  return date < year(2027) / January / 30 ? Edition::of_2016 : Edition::of_2027;
}

/// The same overrides on another edition. `read_overrides` must have found them sound.
Rules overridden_again(const Section& solvency, Edition edition);

/// Reads the key `overrides` of `solvency` onto `rules`.
void read_overrides(Section& solvency, Rules& rules);

/// Reads the key `review` of `solvency`.
std::vector<Measure> read_measures(Section& solvency);

/// Notes the overrides that belong to the other edition.
void note_figures_of_other_edition(const Rules& rules, Configuration& configuration);

/// Reads the keys `rules` and `overrides` of `solvency`.
Rules read_rules(Section& solvency);

}  // namespace backbook::solvency
