// `backbook value`: the company of year 0 on risk-neutral paths, as plain code sees it.
#pragma once

#include "company/projection/recording.hpp"
#include "company/valuation/controls.hpp"
#include "company/valuation/effort.hpp"
#include "engine/model.hpp"
#include "numerics/isa.hpp"

namespace backbook::company {

/// The first rows of a block. The flows follow, and then the ingredients: the segments' accounts, the
/// components net of their controls, for each component whether the path has it, and the martingales.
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

/// Those rows, from what the unstressed run gave. The certainty equivalent is without surplus funds.
template <class Number>
std::array<Number, valuation_rows::values> values_of(const KnownFigures<Number>& known,
                                                     const Number& certainty_equivalent,
                                                     const Number& net_assets,
                                                     const Number& discretionary_benefits,
                                                     const Number& to_shareholders) {
  const Number best_estimate = known.assets_market - net_assets - known.surplus_funds,
               fdb = discretionary_benefits - known.surplus_funds;
  return {best_estimate,
          best_estimate - fdb,
          fdb,
          best_estimate - certainty_equivalent,
          to_shareholders,
          (net_assets - to_shareholders) / known.assets_market};
}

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

/// What a pilot has found. By default, every run has every path and no control counts.
struct Tuning {
  ControlWeights weights;
  Effort effort;
};

class ValuationWorker : public Worker {
 public:
  /// Runs one round of paths. The components are followed by the segments' best estimates.
  virtual RawPairs sample(const Effort& effort, std::uint64_t round) = 0;
};

class OpeningValuation {
 public:
  KnownFigures<double> known{}, known_on_basic_curve{};
  double certainty_equivalent = 0;
  OpeningAssets assets;

  virtual ~OpeningValuation() = default;
  /// Finds the policies that lose from each life shock, and then `assets` and the capital at risk. Workers
  /// need it.
  virtual void add_life_shocks(unsigned threads) = 0;
  /// The last two arguments must outlive the result.
  [[nodiscard]] virtual std::unique_ptr<ValuationWorker> worker(const Sampling& sampling,
                                                                const ValuationRecording& recording,
                                                                const Tuning& tuning) const = 0;
  [[nodiscard]] virtual std::vector<Sheet> trace(const Sampling& sampling, std::uint64_t path) const = 0;
};

/// `paths` are fitted to the valuation curve. Both arguments must outlive the result.
template <Isa>
std::unique_ptr<OpeningValuation> value_at_opening(const Plan& plan, const MarketPlan& paths);

}  // namespace backbook::company
