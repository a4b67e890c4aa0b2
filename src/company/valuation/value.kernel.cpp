#include "company/valuation/value.hpp"

#include "company/projection/trace.hpp"
#include "company/valuation/revaluation.hpp"
#include "market/martingales.hpp"

namespace backbook::company {
inline namespace BACKBOOK_ISA {
namespace {

/// Draws lanes of the paths of `value`.
struct OpeningPaths {
  MarketPaths market;
  LapseRandomness lapses;
  DrawnPath drawn;

  OpeningPaths(const Plan& plan, const MarketPlan& paths, const Sampling& sampling)
      : market(paths, sampling), lapses(plan, sampling), drawn(plan, paths.years) {
    drawn.market[0] = opening_year(paths);
  }

  void draw(std::uint64_t first_path) {
    market.start(first_path);
    lapses.start(first_path);
    drawn.draw(market, lapses, static_cast<int>(drawn.market.size()) - 1);
  }
};

class ValuationWorker final : public Worker {
 public:
  ValuationWorker(const Revaluation& revaluation, const MarketPlan& paths, const Sampling& sampling)
      : revaluation_(revaluation),
        paths_(*revaluation.opening.plan, paths, sampling),
        martingales_(paths),
        components_(component::count()) {}

  void run(const Block& block) override {
    for (std::size_t first = 0; first < block.count; first += Lane::width) {
      paths_.draw(block.first_path + first);
      value_lane(block.values + first);
    }
  }

 private:
  void value_lane(double* lane) {
    namespace rows = valuation_rows;
    const int years = revaluation_.years;
    const auto put = [lane](std::size_t row, const Lane& value) { value.store(lane + row * block_size); };
    revaluation_.run_all(
        paths_.drawn, workspace_, outcomes_, [&](std::size_t run, const Company& company, const FittedPath&) {
          if (run > 0 || company.year == 0) return;
          const Ledger<Lane>& ledger = company.ledger;
          const std::array<Lane, rows::flows> flows{
              ledger[postings::premiums],       ledger[postings::surrenders], ledger[postings::maturities],
              ledger[postings::death_benefits], ledger[postings::expenses],   company.net_payments(),
              ledger[postings::dividends],      company.lapse_rate(),         company.crediting_rate()};
          for (std::size_t flow = 0; flow < flows.size(); ++flow)
            put(rows::of_flow(flow, company.year, years), flows[flow]);
        });
    const Revaluation::Outcome& unstressed = outcomes_[0];
    const Lane &assets = revaluation_.known.assets_market, best_estimate = assets - unstressed.net_assets;
    put(rows::best_estimate, best_estimate);
    put(rows::guaranteed_benefits, best_estimate - unstressed.discretionary_benefits);
    put(rows::fdb, unstressed.discretionary_benefits);
    put(rows::tvog, best_estimate - revaluation_.certainty_equivalent);
    put(rows::shareholder_value, unstressed.to_shareholders);
    put(rows::leakage, (unstressed.net_assets - unstressed.to_shareholders) / assets);

    std::size_t ingredient = rows::of_flow(rows::flows, 1, years);
    const auto put_ingredient = [&](const Lane& value) { put(ingredient++, value); };
    revaluation_.find_components(outcomes_, components_);
    for (const Lane& value : components_) put_ingredient(value);
    for (int year = 1; year <= years; ++year)
      martingales_.observe(year, paths_.drawn.market[year], put_ingredient);
  }

  const Revaluation& revaluation_;
  OpeningPaths paths_;
  Martingales martingales_;
  Revaluation::Workspace workspace_;
  std::vector<Revaluation::Outcome> outcomes_;
  std::vector<Lane> components_;
};

class OpeningValuationOnLanes final : public OpeningValuation {
 public:
  OpeningValuationOnLanes(const Plan& plan, const MarketPlan& paths)
      : paths_(paths), revaluation_(revaluation_at_opening(plan, paths.opening)) {
    known = revaluation_.known.at(0);
    certainty_equivalent = revaluation_.certainty_equivalent[0];
  }

  [[nodiscard]] std::unique_ptr<Worker> worker(const Sampling& sampling) const override {
    return std::make_unique<ValuationWorker>(revaluation_, paths_, sampling);
  }

  [[nodiscard]] std::vector<Sheet> trace(const Sampling& sampling, std::uint64_t path) const override {
    Company company = revaluation_.opening;
    OpeningPaths paths(*company.plan, paths_, sampling);
    paths.draw(path - path % Lane::width);
    FittedPath fitted;
    revaluation_.fit(paths.drawn, Curve::base, fitted);
    RiskNeutralWorld world = revaluation_.world_on(fitted, paths.drawn);
    return trace_company(company, world, revaluation_.years, path % Lane::width, nullptr);
  }

 private:
  const MarketPlan& paths_;
  Revaluation revaluation_;
};

}  // namespace
}  // namespace BACKBOOK_ISA

template <>
std::unique_ptr<OpeningValuation> value_at_opening<this_isa>(const Plan& plan, const MarketPlan& paths) {
  return std::make_unique<OpeningValuationOnLanes>(plan, paths);
}

}  // namespace backbook::company
