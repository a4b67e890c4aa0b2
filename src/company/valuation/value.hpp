// `backbook value`: the company of year 0 on risk-neutral paths, as plain code sees it.
#pragma once

#include "company/plan.hpp"
#include "company/valuation/components.hpp"
#include "engine/model.hpp"
#include "numerics/isa.hpp"

namespace backbook::company {

/// The rows of a block: the values of year 0, the flows of each year, and then the ingredients, which are the
/// components and the martingales.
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

class OpeningValuation {
 public:
  KnownFigures<double> known{};
  double certainty_equivalent = 0;

  virtual ~OpeningValuation() = default;
  [[nodiscard]] virtual std::unique_ptr<Worker> worker(const Sampling& sampling) const = 0;
  [[nodiscard]] virtual std::vector<Sheet> trace(const Sampling& sampling, std::uint64_t path) const = 0;
};

/// `paths` are fitted to the valuation curve. Both arguments must outlive the result.
template <Isa>
std::unique_ptr<OpeningValuation> value_at_opening(const Plan& plan, const MarketPlan& paths);

}  // namespace backbook::company
