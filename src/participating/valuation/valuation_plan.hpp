// A valuation's plan: the books on risk-neutral paths, and the stresses to rerun them under.
#pragma once

#include "engine/model.hpp"
#include "numerics/isa.hpp"
#include "participating/year/stress.hpp"

namespace backbook::participating {

enum class Risk {
  interest_up,
  interest_down,
  equity_type_1,
  equity_type_2,
  property,
  spread,
  lapse_up,
  lapse_down,
  mass_lapse,
  mortality,
  longevity,
  catastrophe,
  expense,
};
inline constexpr std::size_t risks = static_cast<std::size_t>(Risk::expense) + 1;

struct StressedRun {
  Risk risk;
  Stress stress;
  /// An interest shock refits the paths to the shocked opening curve, which multiplies 1 + y(t, m) by
  /// yield_factor[t][m] and the deflator by deflator_factor[t]. Both are empty for other risks.
  std::vector<std::vector<double>> yield_factor;
  std::vector<double> deflator_factor;
};

struct ValuationPlan {
  Plan plan;
  Accounts<double> shortcut;  ///< Year 0 as `run` values it.
  double certainty_equivalent = 0, capital_at_risk = 0;
  std::vector<StressedRun> runs;  ///< Only the risks that the book is exposed to.
};

ValuationPlan plan_valuation(Plan plan, Configuration& configuration, RunSettings& run);

/// The rows of a block: the values of year 0, the flows of each year, and then the ingredients.
namespace valuation_rows {
enum Value : std::size_t {
  best_estimate,
  guaranteed_benefits,
  fdb,
  tvog,
  shareholder_value,
  leakage,
  values
};
enum Flow : std::size_t {
  premiums,
  surrenders,
  maturities,
  death_benefits,
  expenses,
  net_payments,
  shareholder_flow,
  lapse_rate,
  crediting_rate,
  flows
};
inline std::size_t of_flow(std::size_t flow, int year, int years) { return values + flow * years + year - 1; }
}  // namespace valuation_rows

/// Ingredients: the discretionary benefits; the best estimate; the deflated benefits and expenses of each
/// year; the net and the gross loss of each stressed run; the martingales.
template <Isa>
std::unique_ptr<Worker> make_valuation_worker(const ValuationPlan& valuation, const Sampling& sampling);

/// The value of each cohort's net payments on the one certain path: first with no stress, and then under
/// each of `stresses` with participation as it was.
template <Isa>
std::vector<std::vector<double>> certain_cohort_values(const Plan& plan, const std::vector<Stress>& stresses);

}  // namespace backbook::participating
