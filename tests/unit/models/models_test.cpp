// Every model from its scenario to its results, so that the sanitizers see the models and not only their
// parts. The expected values are the model's own on one thread.
#include <gtest/gtest.h>

#include "engine/scenario.hpp"
#include "engine/simulate.hpp"

namespace backbook {
namespace {

struct ModelCase {
  std::string name, scenario;
  std::vector<std::string> settings;
};

void PrintTo(const ModelCase& model, std::ostream* out) {
  *out << model.name;
}  // NOLINT(readability-identifier-naming)

class EveryModel : public testing::TestWithParam<ModelCase> {};

TEST_P(EveryModel, GivesTheSameResultsOnSeveralThreadsAndTracesAPath) {
  std::vector<Override> overrides{Override::parse("simulation.paths=130")};
  for (const std::string& setting : GetParam().settings) overrides.push_back(Override::parse(setting));
  const Scenario scenario = load_scenario(read_layers(GetParam().scenario, overrides));
  const Results shared = simulate(*scenario.model, scenario.settings, {.threads = 2});
  const Results alone = simulate(*scenario.model, scenario.settings, {.threads = 1});
  ASSERT_EQ(shared.rows.size(), alone.rows.size());
  ASSERT_FALSE(alone.rows.empty());
  for (std::size_t i = 0; i < alone.rows.size(); ++i) {
    if (alone.rows[i].count == 0) continue;
    EXPECT_EQ(shared.rows[i].mean, alone.rows[i].mean) << alone.rows[i].series.metric;
  }
  EXPECT_FALSE(scenario.model->headline(alone).empty());
  EXPECT_FALSE(scenario.model->trace(scenario.settings.paths - 1).empty());
}

std::vector<ModelCase> model_cases() {
  const std::string rules =
      "crediting={profit_sharing_reserve: {target_rate: 1%, share: 50%, opening: 2%}, "
      "capitalisation_reserve: true}";
  const std::string few_inner_paths =
      "nested={method: direct, inner_paths: 4, opening_paths: 4, volatility_scale: 0}";
  return {
      {"study", "sharp-rise", {"simulation.years=2", "output={cohorts: true, further_metrics: true}"}},
      {"nested",
       "sharp-rise",
       {"simulation.years=1", "policies.term=4",
        "nested={fitting_paths: 32, opening_paths: 300, check: {nodes: 0}}"}},
      {"company",
       "example-company-2027",
       {"simulation={years: 1, paths: 2}", few_inner_paths,
        "policies.grouping={age: 30, remaining_term: 10, insured_age: 30, guarantee: 2%}"}},
      {"every_product", "example-orsa", {"simulation={years: 2, paths: 2}", few_inner_paths}},
      {"rules",
       "sharp-rise",
       {"simulation.years=5", rules, "valuation.interest_reserve=true", "lapse={model: contagion}",
        "policies={term: 3, market_value_adjustment: true, demand: true, suspension: {lapse_rate_above: 5%}}",
        "assets={sales_order: smallest_loss_first, corridor: 1%, impairment: {method: moderate}}",
        "reinsurance.mass_lapse={attachment: 5%, detachment: 30%, premium: 0.1%}"}},
      {"valuation",
       "low-rates",
       {"mode=valuation", rules, "policies={term: 3, expense: 5, sum_assured: 2500}",
        "mortality={model: makeham, a: 0.0005, b: 0.0000075, c: 1.125}"}},
      {"unit_linked", "unit-linked-dynamic", {"policies.term=2"}},
      {"contagion", "contagion", {"simulation.periods_per_year=12"}},
  };
}

INSTANTIATE_TEST_SUITE_P(Models, EveryModel, testing::ValuesIn(model_cases()),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace backbook
