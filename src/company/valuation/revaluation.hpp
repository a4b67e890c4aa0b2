// What a company is worth on risk-neutral paths, as it stands and under each shock. It may stand at any
// year-end. For kernels only.
#pragma once

#include "company/policies/restarted_book.hpp"
#include "company/shocks/shock.hpp"
#include "company/valuation/effort.hpp"
#include "company/valuation/known_figures.hpp"
#include "company/valuation/losers.hpp"
#include "company/valuation/risk_neutral.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// All that the paths share. Once it has its life shocks it does not change, so threads may share it too.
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
    AnnuityPools pools;
    LosersRoom<double> for_one_node;
    LosersRoom<Lane> for_nodes;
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
  std::vector<LifeShock> life_shocks;  ///< Those that `add_life_shocks` may add to them.
  std::vector<LifeCase> life_cases;
  KnownFigures<Lane> known;
  Lane certainty_equivalent;  ///< The best estimate at zero volatility, with any surplus funds.

  /// `market` must reach the plan's `valuation_reach`. The paths will have been drawn on the curve
  /// `drawn_on`, which is empty for one of zeros.
  Revaluation(const Company& company, const MarketYear& market, const SpotRates<double>& drawn_on,
              const RestartedBook& book, Shocks wanted, const std::optional<Lane>& volatility_adjustment,
              Workspace& workspace);

  /// It is valid until the workspace is next used.
  [[nodiscard]] CertainScenario certain_scenario(Workspace& workspace) const;
  /// On the classes that lose from them. The lane is `alike` if it holds copies of one company.
  void add_life_shocks(const PolicyClasses& classes, bool alike, Scope scope, Workspace& workspace);

  /// The unstressed run and those of the shocks that it `wants`, on one lane of paths. The outcome of any
  /// other is not a number.
  void run_all(const DrawnPath& drawn, Workspace& workspace, std::vector<Outcome>& outcomes,
               const std::function<bool(const Shock&)>& wants, const Watcher& watcher) const;
  /// `components` has component::count() entries.
  void find_components(const std::vector<Outcome>& outcomes, std::span<Lane> components) const;

  void fit(const DrawnPath& drawn, Curve curve, FittedPath& path) const {
    (drawn.is_on_zeros ? refits_ : refits_of_drawn_)[static_cast<std::size_t>(curve)].apply(drawn, spreads_,
                                                                                            path);
  }
  [[nodiscard]] RiskNeutralWorld world_on(const FittedPath& path, const DrawnPath& drawn) const {
    return {path, drawn.draws, equity_};
  }

 private:
  class Collector;

  void close_to_the_real_world(const RestartedBook& book);
  void take_valuation_curve(const MarketYear& market, const YearEnd& on_curve);
  /// The unstressed run at zero volatility.
  void run_certain(Workspace& workspace);
  /// Runs the workspace's company on its path.
  Outcome run(std::size_t number, Workspace& workspace, const DrawnPath& drawn, const Watcher& watcher) const;

  std::optional<Company> start_;  ///< `opening`, made quick to copy.
  std::vector<Lane> spreads_, run_off_weights_;
  std::array<Refit, 3> refits_, refits_of_drawn_;  ///< By curve: from one of zeros, and from `drawn_on`.
  Participation participation_;
  RiskNeutralWorld::Equity equity_;
};

/// The company's; and where there is a volatility adjustment and the scope has it, also one without. They
/// have no life shocks yet.
std::vector<Revaluation> revaluations_of(const Company& company, const MarketYear& market,
                                         const SpotRates<double>& drawn_on, const RestartedBook& book,
                                         Scope scope, Revaluation::Workspace& workspace);

/// Of the company of year 0, likewise.
std::vector<Revaluation> revaluations_at_opening(const Plan& plan, const SpotRates<double>& drawn_on);

}  // namespace backbook::company::inline BACKBOOK_ISA
