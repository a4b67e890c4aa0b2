// What a company is worth on risk-neutral paths, as it stands and under each shock. It may stand at any
// year-end. For kernels only.
#pragma once

#include "company/shocks/shock.hpp"
#include "company/valuation/known_figures.hpp"
#include "company/valuation/losers.hpp"
#include "company/valuation/risk_neutral.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// All that the paths share. Once made it does not change, so threads may share it too.
class Revaluation {
 public:
  /// The deflated sums of one run.
  struct Outcome {
    Lane net_assets, discretionary_benefits = 0.0, to_shareholders = 0.0;
    /// Only the unstressed run has these.
    Lane benefits = 0.0, weighted_benefits = 0.0, unit_linked = 0.0, without_profits = 0.0;
  };
  enum class Shocks { none, life, all };
  /// A thread's room to work in.
  struct Workspace {
    using RunOffs = std::vector<std::vector<RunOffYear>>;  ///< By class of bonds.

    explicit Workspace(const Plan& plan) : zeros(plan, plan.longest_policy) {}

    const DrawnPath zeros;
    std::optional<Company> company, unstressed;
    BondClass::Room bonds;
    RunOffs of_unstressed, of_shock;
    FittedPath path;
    std::vector<Lane> overheads_left;  ///< In the unstressed run, by the years from the valuation.
  };
  /// Sees the company after each year of a run, and before the first, with the number of the run: 0 for the
  /// unstressed one, and then 1 + its place in `shocks`.
  using Watcher = std::function<void(std::size_t run, const Company&, const FittedPath&)>;

  Company opening;  ///< Closed to new business, and on the valuation curve.
  int years;
  /// What an exported node has withheld in a breach. It is the shareholders', and no part of `opening`.
  Lane waiting_cash;
  std::vector<Shock> shocks;
  KnownFigures<Lane> known;
  Lane certainty_equivalent;  ///< The best estimate at zero volatility, with any surplus funds.

  /// `market` must reach the plan's `valuation_reach`. The paths will have been drawn on the curve
  /// `drawn_on`, which is empty for one of zeros.
  Revaluation(const Company& company, const MarketYear& market, const SpotRates<double>& drawn_on,
              const NodeLane& nodes, Shocks wanted, const std::optional<Lane>& volatility_adjustment,
              Workspace& workspace);

  /// The unstressed run and each shock's, on one lane of paths.
  void run_all(const DrawnPath& drawn, Workspace& workspace, std::vector<Outcome>& outcomes,
               const Watcher& watcher = {}) const;
  /// `components` has component::count() entries.
  void find_components(const std::vector<Outcome>& outcomes, std::span<Lane> components) const;

  void fit(const DrawnPath& drawn, Curve curve, FittedPath& path) const {
    refits_[static_cast<std::size_t>(curve)].apply(drawn, spreads_, path);
  }
  [[nodiscard]] RiskNeutralWorld world_on(const FittedPath& path, const DrawnPath& drawn) const {
    return {path, drawn.draws, equity_};
  }

 private:
  class Collector;

  void close_to_the_real_world(KeptSchedules* kept);
  void take_valuation_curve(const MarketYear& market, const YearEnd& on_curve);
  /// The unstressed run at zero volatility.
  Participation run_certain(Workspace& workspace);
  /// Runs the workspace's company on its path.
  Outcome run(std::size_t number, Workspace& workspace, const DrawnPath& drawn, const Watcher& watcher) const;

  std::optional<Company> start_;  ///< `opening`, made quick to copy.
  std::vector<Lane> spreads_, run_off_weights_;
  std::array<Refit, 3> refits_;
  RiskNeutralWorld::Equity equity_;
};

/// The company's; and where there is a volatility adjustment, also one without it and with the shocks
/// `without`.
std::vector<Revaluation> revaluations_of(const Company& company, const MarketYear& market,
                                         const SpotRates<double>& drawn_on, const NodeLane& nodes,
                                         Revaluation::Shocks without, Revaluation::Workspace& workspace);

/// Of the company of year 0.
std::vector<Revaluation> revaluations_at_opening(const Plan& plan, const SpotRates<double>& drawn_on);

}  // namespace backbook::company::inline BACKBOOK_ISA
