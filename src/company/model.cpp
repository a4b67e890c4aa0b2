// The registration of the participating model.
#include "company/input/layering.hpp"
#include "company/nested/nested_model.hpp"
#include "company/projection/recording.hpp"
#include "company/valuation/value_model.hpp"
#include "company/what_ifs.hpp"
#include "engine/scenario.hpp"

namespace backbook::company {
namespace {

ModelBuilder read_participating(Section& root, RunSettings& run_settings) {
  return [settings = read_settings(root, run_settings)](Configuration& configuration,
                                                        RunSettings& run) -> std::unique_ptr<Model> {
    Plan plan = plan_opening(settings, configuration);
    // A what-if of a projection may be a valuation.
    if (settings.valuation.reduces_variance &&
        configuration.resolved.find_dotted("simulation.paths")->is_default)
      SharedWithWhatIfs::of(configuration, settings.solvency.reported);
    if (settings.valuation_mode) return make_valuation(std::move(plan), configuration, run);
    plan.market = plan_market(std::move(plan.market), configuration, run);
    if (settings.nested) return make_nested_projection(std::move(plan), configuration, run);
    return settings.study->projection(std::move(plan), configuration, run);
  };
}

std::vector<Metric> participating_metrics() {
  std::vector<Metric> metrics;
  const std::vector<DeclaredMetric> of_company = company_metrics({});
  for (const std::size_t i : listing_order(of_company)) metrics.push_back(of_company[i].metric);
  metrics.push_back({"value_at_risk", Unit::amount,
                     "Nested, in year 0: the 99.5th percentile of year 1's own_funds_loss."});
  for (const auto& declared : cohort_metrics<double>()) metrics.push_back(declared.metric);
  for (const Metric& metric : valuation_metrics()) metrics.push_back(metric);
  for (const Metric& metric : StudyRegistration::layer->metrics()) metrics.push_back(metric);
  return metrics;
}

const ModelRegistration participating_model(
    {"participating",
     "A life insurer: a company with its own policies and holdings, or the insurer of the published studies.",
     read_participating,
     participating_metrics,
     {"breach", "solvency_ratio", "lapse_rate", "liquidity_need", "own_funds", "scr"},
     {"market.scenario_file", "market.rates.model"},
     {"market.spreads", "market.indices", "market.currencies"},
     settle_layers});

}  // namespace
}  // namespace backbook::company
