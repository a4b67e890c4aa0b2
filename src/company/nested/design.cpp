#include "company/nested/design.hpp"

#include <fmt/format.h>

#include "engine/sheet.hpp"

namespace backbook::company {
namespace {

MarketPlan plan_inner_market(const Plan& plan, Configuration& configuration) {
  MarketSettings market = plan.market_to_value_on();
  if (market.scenario_file && !market.correlation && market.spreads.size() + market.indices.size() > 0) {
    throw configuration.error(
        "market.correlation",
        "is missing, and the inner paths of each year-end are generated whatever the scenario "
        "file holds; name a table with a row and a column for each factor");
  }
  for (const IndexProcess& index : market.indices) {
    if (!market.scenario_file || index.volatility > 0) continue;
    configuration.doubt("index_volatility",
                        configuration.error("market.indices." + index.name + ".volatility",
                                            "is 0, so inner paths price no option on this index, whatever "
                                            "the scenario file holds; give its volatility"));
  }
  const bool correlation_is_read = !market.scenario_file;
  market.scenario_file.reset();
  market.volatility_scale = plan.settings.nested->volatility_scale;
  const ValuationSettings& valuation = plan.settings.valuation;
  const std::size_t notes = configuration.notes.size();
  RunSettings unused;
  MarketPlan inner = plan_risk_neutral_market(std::move(market), valuation.risk_neutral_speed,
                                              valuation.risk_neutral_volatility,
                                              SpotRates<double>(OpeningMarket::longest + 1, 0.0),
                                              plan.longest_policy, plan.curve_length, configuration, unused);
  if (correlation_is_read) configuration.notes.resize(notes);
  return inner;
}

void share_paths(NestedDesign& design, Configuration& configuration) {
  constexpr std::size_t shortest_file = 512, usual_fitting_paths = 1536, usual_checking_paths = 464;
  const NestedSettings& settings = design.settings();
  if (design.method == NestedMethod::direct) return;
  design.fitting_paths = settings.fitting_paths.value_or(usual_fitting_paths);
  design.checking_paths = settings.check.nodes > 0 ? std::max(usual_checking_paths, settings.check.nodes) : 0;
  if (!design.plan->market.file || design.valued_paths() <= design.paths) return;
  if (design.paths < shortest_file) {
    throw configuration.error(
        "market.scenario_file",
        fmt::format("has {} paths, and a regression needs {}; use --set nested.method=direct", design.paths,
                    shortest_file));
  }
  design.fitting_paths =
      std::min(design.fitting_paths, design.checking_paths > 0 ? design.paths / 2 : design.paths);
  design.checking_paths = std::min(design.checking_paths, design.paths - design.fitting_paths);
  configuration.notes.push_back(
      fmt::format("the scenario file is short, so {} of its paths serve the fit and {} the check",
                  design.fitting_paths, design.checking_paths));
}

}  // namespace

NestedDesign design_nested_run(const Plan& plan, Configuration& configuration, const RunSettings& run) {
  const NestedSettings& settings = *plan.settings.nested;
  // A few paths from a file cannot serve a fit, and no others may.
  const bool are_few = run.paths == 1 || (plan.market.file && run.paths < NestedDesign::fewest_of_many);
  NestedDesign design{&plan, run.sampling, run.paths,
                      settings.method.value_or(are_few ? NestedMethod::direct : NestedMethod::regression)};
  const bool direct = design.method == NestedMethod::direct;
  share_paths(design, configuration);
  design.inner_market = plan_inner_market(plan, configuration);

  const std::string& method = nested_method_names()[static_cast<std::size_t>(design.method)];
  const std::string because = "the method is " + method;
  configuration.note_idle_if(direct, {"nested.fitting_paths", "nested.check"}, Idle::in_this_run, because);
  configuration.note_idle_if(settings.check.nodes == 0, {"nested.check.inner_paths"}, Idle::in_this_run,
                             "nested.check.nodes is 0");
  configuration.note_idle_if(settings.check.nodes == 0 && settings.fitting_paths && settings.inner_paths,
                             {"nested.check.tolerance"}, Idle::in_this_run,
                             "nested.check.nodes is 0, and the fit's size is given");
  configuration.note_idle_if(settings.opening_paths && (settings.inner_paths || !design.has_few_paths()),
                             {"valuation.accuracy"}, Idle::in_this_run,
                             "`nested` states the paths of every direct valuation");
  if (!settings.method)
    configuration.resolved.find("nested")->set("method", Node::scalar(method)).is_default = true;
  return design;
}

}  // namespace backbook::company
