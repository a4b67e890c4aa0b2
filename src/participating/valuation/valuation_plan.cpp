#include "participating/valuation/valuation_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "solvency/interest_stress.hpp"
#include "solvency/standard_formula.hpp"

namespace backbook::participating {
namespace {

double own_spread_at(OpeningPricer& pricer, const OpeningLot& lot, double price,
                     const Configuration& configuration) {
  if (const std::optional<double> own_spread = pricer.own_spread_for(lot, price)) return *own_spread;
  throw configuration.error(
      "assets", fmt::format("no spread gives a {}-year bond the price {:.4g} that the valuation needs; "
                            "check its rating and market value",
                            lot.maturity, price));
}

/// Risk-neutral paths price bonds on the valuation curve. A bond longer than the last liquid point keeps its
/// market value by way of its own spread.
void keep_market_values(Plan& plan, const SpotRates<double>& valuation_curve,
                        const Configuration& configuration) {
  OpeningPricer on_market(plan.settings, plan.market.opening), on_valuation(plan.settings, valuation_curve);
  const Extrapolation& extrapolation = plan.settings.valuation.extrapolation;
  for (OpeningLot& lot : plan.holdings.lots) {
    if (extrapolation.rule == Extrapolation::Rule::none || lot.maturity <= extrapolation.last_liquid_point)
      continue;
    lot.own_spread = own_spread_at(on_valuation, lot, on_market.quote(lot).price, configuration);
  }
}

StressedRun interest_run(Risk risk, const Plan& plan, const YieldCurve<double>& base,
                         const YieldCurve<double>& shocked) {
  StressedRun run{risk};
  const auto log_factor = [&](int t) { return log_price_of(shocked.spot, t) - log_price_of(base.spot, t); };
  for (int t = 0; t <= plan.years; ++t) {
    run.deflator_factor.push_back(std::exp(log_factor(t)));
    std::vector<double>& factors = run.yield_factor.emplace_back(1, 1.0);
    for (int m = 1; m <= plan.market.longest; ++m)
      factors.push_back(std::exp((log_factor(t) - log_factor(t + m)) / m));
  }
  return run;
}

void add_asset_runs(ValuationPlan& valuation, const Configuration& configuration) {
  const Plan& plan = valuation.plan;
  const Settings& settings = plan.settings;
  for (const auto& [risk, kind] : {std::pair{Risk::equity_type_1, PoolKind::equity_type_1},
                                   {Risk::equity_type_2, PoolKind::equity_type_2},
                                   {Risk::property, PoolKind::property}}) {
    for (std::size_t i = 0; i < plan.holdings.pools.size(); ++i) {
      if (settings.assets.pools[i].kind != kind || plan.holdings.pools[i].market == 0) continue;
      valuation.runs.emplace_back(StressedRun{risk}).stress.pool_fall[static_cast<std::size_t>(kind)] =
          settings.solvency.shock_of(kind);
      break;
    }
  }

  // Each lot's spread widens until the lot has lost its charge.
  StressedRun widened{Risk::spread};
  OpeningPricer pricer(settings, plan.market.opening);
  bool exposed = false;
  for (const OpeningLot& lot : plan.holdings.lots) {
    double& own_spread = widened.stress.own_spreads.emplace_back(lot.own_spread);
    const solvency::Rating rating = settings.assets.bonds[lot.bond_class].rating;
    if (rating == solvency::Rating::exempt) continue;
    const OpeningPricer::Quote quote = pricer.quote(lot);
    const double charge = solvency::spread_charge(
        settings.solvency.rules.spread[static_cast<std::size_t>(rating)], quote.duration);
    own_spread = own_spread_at(pricer, lot, quote.price * (1 - charge), configuration);
    exposed = true;
  }
  if (exposed) valuation.runs.push_back(std::move(widened));
}

/// A lapse or mortality stress hits only the cohorts whose value it raises on the certain path.
void add_life_runs(ValuationPlan& valuation) {
  const Plan& plan = valuation.plan;
  const SolvencySettings& settings = plan.settings.solvency;
  const solvency::Shocks& shocks = settings.rules.shocks;
  using Lapse = Stress::Lapse;
  std::vector<StressedRun> runs{
      {Risk::lapse_up, {.lapse = Lapse::up}},
      {Risk::lapse_down, {.lapse = Lapse::down}},
      {Risk::mass_lapse,
       {.lapse = settings.permanent_mass_lapse ? Lapse::permanent_mass : Lapse::instant_mass}}};
  if (plan.settings.mortality) {
    runs.insert(runs.end(), {{Risk::mortality, {.life = LifeStress::more_deaths(shocks)}},
                             {Risk::longevity, {.life = LifeStress::fewer_deaths(shocks)}},
                             {Risk::catastrophe, {.life = LifeStress::catastrophe(shocks)}}});
  }
  if (plan.detailed_policies) runs.push_back({Risk::expense, {.life = LifeStress::expenses(shocks)}});
  std::vector<Stress> stresses;
  stresses.reserve(runs.size());
  for (const StressedRun& run : runs) stresses.push_back(run.stress);
  const std::vector<std::vector<double>> values =
      with_isa([&](auto isa) { return certain_cohort_values<isa.value>(plan, stresses); });

  const std::vector<double>& unstressed = values[0];
  valuation.certainty_equivalent = std::accumulate(unstressed.begin(), unstressed.end(), 0.0);
  for (std::size_t id = 0; id < unstressed.size(); ++id) {
    const ModelPoint& p = plan.cohorts[id];
    valuation.capital_at_risk +=
        solvency::capital_at_risk(p.policies * std::max(p.cash_value, p.sum_assured), unstressed[id]);
  }
  for (std::size_t i = 0; i < runs.size(); ++i) {
    std::vector<bool>& spared = runs[i].stress.spared;
    for (std::size_t id = 0; id < unstressed.size(); ++id) {
      spared.push_back(values[i + 1][id] - unstressed[id] <= 1e-11 * std::abs(unstressed[id]));
    }
    if (std::count(spared.begin(), spared.end(), false) > 0) valuation.runs.push_back(std::move(runs[i]));
  }
}

}  // namespace

ValuationPlan plan_valuation(Plan opening, Configuration& configuration, RunSettings& run) {
  ValuationPlan valuation{std::move(opening)};
  Plan& plan = valuation.plan;
  valuation.shortcut = plan.opening;
  ValuationSettings& settings = plan.settings.valuation;
  solvency::StressedCurves<double> curves(OpeningMarket::longest);
  curves.update(plan.settings.solvency.rules, settings.extrapolation, plan.market.opening);
  keep_market_values(plan, curves.base.spot, configuration);
  settings.extrapolation = {};
  plan.market = plan_risk_neutral_market(plan.settings.market, settings.risk_neutral_speed,
                                         settings.risk_neutral_volatility, curves.base.spot, plan.years,
                                         plan.curve_length, configuration, run);
  valuation.runs = {interest_run(Risk::interest_up, plan, curves.base, curves.up),
                    interest_run(Risk::interest_down, plan, curves.base, curves.down)};
  add_asset_runs(valuation, configuration);
  add_life_runs(valuation);
  return valuation;
}

}  // namespace backbook::participating
