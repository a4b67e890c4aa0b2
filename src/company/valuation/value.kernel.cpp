#include "company/valuation/value.hpp"

#include "company/projection/cohort_watcher.hpp"
#include "company/projection/trace.hpp"
#include "company/valuation/controlled_runs.hpp"
#include "company/valuation/flows.hpp"
#include "company/valuation/sorting.hpp"
#include "market/martingales.hpp"

namespace backbook::company {
inline namespace BACKBOOK_ISA {
namespace {

/// Draws lanes of the paths of `value`.
struct OpeningPaths {
  MarketPaths market;
  LapseRandomness lapses;
  DrawnPath drawn;

  OpeningPaths(const Plan& plan, const MarketPlan& paths, const Sampling& sampling, CurveReach::Reader reader)
      : market(paths, sampling), lapses(plan, sampling), drawn(plan, paths.years, reader) {
    drawn.is_on_zeros = false;
    drawn.set_market(0, opening_year(paths));
  }

  void draw(std::uint64_t first_path) {
    market.start(first_path);
    lapses.start(first_path);
    drawn.draw(market, lapses, static_cast<int>(drawn.market.size()) - 1);
  }
};

class ValuationOnLanes final : public ValuationWorker {
 public:
  ValuationOnLanes(const std::vector<Revaluation>& revaluations, const MarketPlan& paths,
                   const Sampling& sampling, const ValuationRecording& recording, const Tuning& tuning)
      : revaluation_(revaluations[0]),
        recording_(recording),
        tuning_(tuning),
        sampling_(sampling),
        paths_(*revaluation_.opening.plan, paths, sampling, CurveReach::Reader::year_step),
        martingales_(paths),
        runs_(*revaluation_.opening.plan) {
    runs_.start(revaluations);
    declare_flows([this]<class Formula>(const DeclaredMetric&, Formula) {
      flows_.push_back([](const Company& company) -> Lane { return Formula{}(company); });
    });
    if (!recording.best_estimates.empty()) watcher_.emplace(*revaluation_.opening.plan, false);
  }

  void run(const Block& block) override {
    for (std::size_t first = 0; first < block.count; first += Lane::width) {
      lane_ = block.values + first;
      run_lane(block.first_path + first, tuning_.effort,
               Effort::round_of(block.first_path + first, sampling_));
      put_lane();
    }
  }

  RawPairs sample(const Effort& effort, std::uint64_t round) override {
    std::vector<double> unread(recording_.layout.rows() * block_size);
    lane_ = unread.data();
    RawPairs pairs;
    for (std::size_t first = 0; first < 2 * Effort::round_pairs; first += Lane::width) {
      run_lane(2 * Effort::round_pairs * round + first, effort, round);
      add_pairs(found_, Effort::round_pairs, pairs);
    }
    return pairs;
  }

 private:
  void put(std::size_t row, const Lane& value) const { value.store(lane_ + row * block_size); }

  void record_year(const Company& company, const FittedPath& path) {
    const Recording::Year& wanted = recording_.years[company.year];
    for (const Recording::Entry& entry : wanted.company) put(entry.row, flows_[entry.metric](company));
    if (!watcher_) return;
    watcher_->watch(company);
    watcher_->sum_segments(by_segment_);
    for (const Recording::Entry& entry : wanted.segments)
      put(entry.row, by_segment_[entry.owner].*cohort_metrics_[entry.metric].field);
    if (company.year == 0) {
      // Surplus funds leave the best estimates of the segments that share in profits, by their reserves.
      const auto sharing = [&](std::size_t s) {
        return company.plan->segments[s].is_with_profits() ? by_segment_[s].cash_values : Lane(0.0);
      };
      Lane all = 0.0;
      for (std::size_t s = 0; s < by_segment_.size(); ++s) all += sharing(s);
      best_estimates_.clear();
      for (std::size_t s = 0; s < by_segment_.size(); ++s)
        best_estimates_.push_back(-revaluation_.known.surplus_funds * ratio(sharing(s), all, 0.0));
    } else {
      add_to_best_estimates(company, path.market[company.year].deflator);
    }
  }

  void add_to_best_estimates(const Company& company, const Lane& deflator) {
    const std::vector<Lane>& costs = company.costs.by_segment;
    for (std::size_t s = 0; s < by_segment_.size(); ++s)
      best_estimates_[s] +=
          deflator * (by_segment_[s].net_payments() + (costs.empty() ? Lane(0.0) : costs[s]));
  }

  void run_lane(std::uint64_t first_path, const Effort& effort, std::uint64_t round) {
    paths_.draw(first_path);
    runs_.run(paths_.drawn, effort, round,
              [&](const Company& company, const FittedPath& path) { record_year(company, path); });
    found_ = runs_.found;
    for (const Recording::Entry& entry : recording_.best_estimates)
      found_.emplace_back(runs_.found[component::net_assets]).value = best_estimates_[entry.owner];
  }

  void put_lane() {
    const std::size_t components = runs_.found.size();
    for (std::size_t k = components; k < found_.size(); ++k)
      put(recording_.best_estimates[k - components].row, tuning_.weights.net(k, found_[k]));
    const Revaluation::Outcome& unstressed = runs_.unstressed;
    const auto values = values_of<Lane>(
        revaluation_.known, revaluation_.certainty_equivalent - revaluation_.known.surplus_funds,
        unstressed.net_assets, unstressed.discretionary_benefits, unstressed.to_shareholders);
    for (std::size_t row = 0; row < values.size(); ++row) put(row, values[row]);

    std::size_t ingredient = recording_.layout.rows();
    const auto put_ingredient = [&](const Lane& value) { put(ingredient++, value); };
    for (std::size_t k = 0; k < components; ++k)
      put_ingredient(std::isnan(found_[k].value[0]) ? 0.0 : tuning_.weights.net(k, found_[k]));
    for (std::size_t k = 0; k < components; ++k) put_ingredient(std::isnan(found_[k].value[0]) ? 0.0 : 1.0);
    for (int year = 1; year <= revaluation_.years; ++year)
      martingales_.observe(year, paths_.drawn.market[year], put_ingredient);
  }

  const Revaluation& revaluation_;  ///< The first, which has any volatility adjustment.
  const ValuationRecording& recording_;
  const Tuning& tuning_;
  Sampling sampling_;
  OpeningPaths paths_;
  Martingales martingales_;
  ControlledRuns runs_;
  std::vector<Controlled<Lane>> found_;  ///< As `sample` has them.
  std::vector<Lane> best_estimates_;
  std::vector<Lane (*)(const Company&)> flows_;
  std::optional<CohortWatcher> watcher_;
  std::vector<CohortAccounts<Lane>> by_segment_;
  std::vector<CohortMetric<Lane>> cohort_metrics_ = cohort_metrics<Lane>();
  double* lane_ = nullptr;
};

class OpeningValuationOnLanes final : public OpeningValuation {
 public:
  OpeningValuationOnLanes(const Plan& plan, const MarketPlan& paths)
      : paths_(paths),
        revaluations_(revaluations_at_opening(plan, paths.opening)),
        revaluation_(revaluations_[0]) {
    known = revaluation_.known.at(0);
    certainty_equivalent = revaluation_.certainty_equivalent[0] - known.surplus_funds;
  }

  void add_life_shocks(unsigned threads) override {
    Revaluation::Workspace workspace(*revaluation_.opening.plan);
    const auto classes = sort_into_classes(revaluations_, true, {}, threads, workspace);
    for (Revaluation& revaluation : revaluations_)
      revaluation.add_life_shocks(*classes, true, Scope::templates, workspace);
    known = revaluation_.known.at(0);
    known_on_basic_curve = revaluations_.back().known.at(0);
    list_assets();
  }

  [[nodiscard]] std::unique_ptr<ValuationWorker> worker(const Sampling& sampling,
                                                        const ValuationRecording& recording,
                                                        const Tuning& tuning) const override {
    return std::make_unique<ValuationOnLanes>(revaluations_, paths_, sampling, recording, tuning);
  }

  [[nodiscard]] std::vector<Sheet> trace(const Sampling& sampling, std::uint64_t path) const override {
    Company company = revaluation_.opening;
    company.book.keeps_matured = true;
    OpeningPaths paths(*company.plan, paths_, sampling, CurveReach::Reader::trace);
    paths.draw(path - path % Lane::width);
    FittedPath fitted;
    revaluation_.fit(paths.drawn, Curve::base, fitted);
    RiskNeutralWorld world = revaluation_.world_on(fitted, paths.drawn);
    return trace_valuation(company, world, revaluation_.years, path % Lane::width);
  }

 private:
  void list_assets() {
    const Company& company = revaluation_.opening;
    assets = {.after_shock = std::vector(solvency::module_tree().modules.size(), known.assets_market),
              .units = company.book.totals.units[0],
              .swaps = company.portfolio.swaps_market[0],
              .loan = company.loan[0] - revaluation_.waiting_cash[0]};
    for (const BondClass& of_class : company.portfolio.bonds) assets.bonds.push_back(of_class.market[0]);
    for (const Pool& pool : company.portfolio.pools) assets.pools.push_back(pool.market[0]);
    DrawnPath today(*company.plan, revaluation_.years);
    today.is_on_zeros = false;
    today.set_market(0, opening_year(paths_));
    FittedPath fitted;
    for (const Shock& shock : revaluation_.shocks) {
      Company shocked = company;
      revaluation_.fit(today, shock.curve, fitted);
      shock.apply(shocked, fitted.at(0));
      assets.after_shock[shock.risk] = shocked.assets_market[0] + revaluation_.waiting_cash[0];
    }
  }

  const MarketPlan& paths_;
  std::vector<Revaluation> revaluations_;
  const Revaluation& revaluation_;
};

}  // namespace
}  // namespace BACKBOOK_ISA

template <>
std::unique_ptr<OpeningValuation> value_at_opening<this_isa>(const Plan& plan, const MarketPlan& paths) {
  return std::make_unique<OpeningValuationOnLanes>(plan, paths);
}

}  // namespace backbook::company
