// The figures of the Solvency II standard formula. They are data: data/solvency/, then `solvency.overrides`.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "input/keys.hpp"
#include "solvency/modules.hpp"

namespace backbook::solvency {

enum class Edition { of_2016, of_2027 };
enum class Rating { aaa, aa, a, bbb, bb, b, unrated, exempt };

/// In the order of Rating.
const std::vector<std::string>& rating_names();

/// Each table is indexed by maturity, up to `longest_shocked`.
struct InterestShocks {
  static constexpr int longest_shocked = 300;
  std::vector<double> up, down, up_shift, down_shift, floor;
  double least_rise = 0, ultimate_rate_shift = 0;
};

struct SpreadBands {
  static constexpr std::size_t count = 5;
  static constexpr double years = 5;
  std::array<double, count> start{}, per_year{};
};

struct Shocks {
  double equity_type_1, equity_type_2, symmetric_adjustment_limit, property;
  double mortality, longevity, catastrophe, expense, expense_inflation;
  double lapse_up, lapse_down, lapse_down_limit, mass_lapse;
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
  Edition edition = Edition::of_2016;
  InterestShocks interest;
  std::array<SpreadBands, static_cast<std::size_t>(Rating::exempt)> spread;
  Shocks shocks{};
  /// By their keys, for risks whose shock is one number that no formula here reads.
  std::map<std::string, double, std::less<>> further_shocks;
  std::vector<double> correlations = std::vector<double>(module_tree().correlations.size());
  Operational operational{};
  MinimumCapital minimum_capital{};
  TierLimits tiers{};
  RiskMargin risk_margin{};
};

const Rules& shipped_rules(Edition edition);

/// Reads the key `overrides` of `solvency` onto `rules`.
void read_overrides(Section& solvency, Rules& rules);

/// Notes the overrides that belong to the other edition.
void note_figures_of_other_edition(const Rules& rules, Configuration& configuration);

/// Reads the keys `rules` and `overrides` of `solvency`.
Rules read_rules(Section& solvency);

}  // namespace backbook::solvency
