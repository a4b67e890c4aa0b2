// The keys of `model: unit_linked`. Rates are yearly unless they say otherwise; amounts are per policy.
#pragma once

#include <optional>
#include <vector>

#include "engine/run_settings.hpp"
#include "mortality/mortality.hpp"
#include "studies/unit_linked/cir.hpp"
#include "studies/unit_linked/standard_formula.hpp"

namespace backbook::unit_linked {

struct FundSettings {
  double volatility = 0, correlation = 0, fee = 0, kickback = 0;
};

enum class PremiumType { single, monthly };

/// Policies that are alike.
struct ModelPoint {
  double count = 0;
  int age = 0, term = 0;  ///< At entry, in years.
  int months_in_force = 0;
  Sex sex = Sex::male;
  PremiumType premium_type = PremiumType::single;
  double premium = 0, fund_value = 0;
  std::optional<double> sum_assured;

  /// As the policy year opens in which this month of the projection lies.
  [[nodiscard]] Insured insured(int month = 0) const {
    return Insured{age, sex}.after((months_in_force + month) / 12);
  }
  [[nodiscard]] int months_left() const { return 12 * term - months_in_force; }
  [[nodiscard]] double total_premium() const {
    return premium_type == PremiumType::single ? premium : premium * 12 * term;
  }
};

struct PolicySettings {
  std::optional<TableSource> file;
  std::optional<Date> valuation_date;
  ModelPoint cohort;  ///< With a file, only its sex and premium type count, for columns that it lacks.
  double fund_multiple = 1, premium_multiple = 0;
  std::vector<double> surrender_penalty;  ///< By policy year; the last entry repeats.
};

struct ChargeSettings {
  double acquisition = 0;
  int acquisition_months = 0;
  double fixed = 0, variable = 0;  ///< Monthly.
};

struct DynamicLapse {
  int months = 0;
  double rise = 0, after_rise = 1, fall = 0, after_fall = 1;
  bool two_runs = false;
};

struct LapseSettings {
  std::vector<double> base;  ///< By policy year; the last entry repeats.
  double scale = 1;
  std::optional<DynamicLapse> dynamic;

  [[nodiscard]] bool makes_two_runs() const { return dynamic && dynamic->two_runs; }
};

/// The policyholders' shares of a year's results.
struct ProfitSharing {
  double risk = 0, expense = 0;
};

struct Settings {
  std::optional<int> reported_years;
  bool control_variates = true, deterministic = false;
  Cir rates;
  FundSettings fund;
  PolicySettings policies;
  ChargeSettings charges;
  double expense = 0, inflation = 0;  ///< The expense is monthly.
  MortalitySettings mortality;
  LapseSettings lapse;
  ProfitSharing profit_sharing;
  StandardFormula formula;
  bool single_equivalent_scenario = false;
  int scan_steps = 0;  ///< 0 without a linearity scan.
};

inline constexpr Range age_range = Range::whole_years(0, 120);
inline constexpr Range term_range = Range::whole_years(1, most_years);
inline constexpr Range amount_range = Range::amount(0, 1e15);
inline constexpr Range count_range = Range::number(0, 1e12);

Settings read_settings(Section& root, RunSettings& run);

/// Notes the keys that are valid but have no effect with these settings.
void note_idle_keys(const Settings& settings, Configuration& configuration);

}  // namespace backbook::unit_linked
