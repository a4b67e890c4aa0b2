// `backbook value`: the company of year 0 on risk-neutral paths, as plain code sees it.
#pragma once

#include "company/projection/recording.hpp"
#include "company/valuation/components.hpp"
#include "engine/model.hpp"
#include "numerics/isa.hpp"

namespace backbook::company {

/// The first rows of a block. The flows follow, and then the ingredients: the segments' accounts, the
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
}  // namespace valuation_rows

/// An entry for the company names a place in `declare_flows`.
struct ValuationRecording : Recording {
  std::vector<Entry> best_estimates;  ///< By segment.
};

/// At market value.
struct OpeningAssets {
  std::vector<double> bonds, pools;  ///< By class.
  std::vector<double> after_shock;   ///< All of them, by risk.
  double units = 0, swaps = 0, loan = 0;
};

class OpeningValuation {
 public:
  KnownFigures<double> known{}, known_on_basic_curve{};
  double certainty_equivalent = 0;
  OpeningAssets assets;

  virtual ~OpeningValuation() = default;
  [[nodiscard]] virtual std::unique_ptr<Worker> worker(const Sampling& sampling,
                                                       const ValuationRecording& recording) const = 0;
  [[nodiscard]] virtual std::vector<Sheet> trace(const Sampling& sampling, std::uint64_t path) const = 0;
};

/// `paths` are fitted to the valuation curve. Both arguments must outlive the result.
template <Isa>
std::unique_ptr<OpeningValuation> value_at_opening(const Plan& plan, const MarketPlan& paths);

}  // namespace backbook::company
