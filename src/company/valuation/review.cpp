#include "company/valuation/review.hpp"

#include <fmt/format.h>

#include "company/input/settings.hpp"

namespace backbook::company {

bool precedes_review(const Scenario& scenario) {
  const auto text_of = [&](std::string_view key) {
    const Node* node = scenario.configuration.resolved.find_dotted(key);
    return node != nullptr ? node->text : "";
  };
  const std::optional<Date> today = parse_iso_date(text_of("assets.valuation_date"));
  return text_of("mode") == "valuation" && text_of("solvency.rules") == "by_date" && today &&
         first_year_of_review(*today) > 0;
}

ReviewOutlook under_revised_rules(const Scenario& scenario, const Results& results,
                                  const Execution& execution) {
  Layers layers = *scenario.configuration.layers;
  layers.apply({"solvency.rules", "2027", "the rules of 2027"});
  layers.apply({"simulation.paths", std::to_string(results.paths), "the paths of the first valuation"});
  std::optional<Scenario> revised;
  try {
    revised = load_scenario(layers, &scenario);
  } catch (const InputError& error) {
    return {.account = fmt::format("The rules of 2027 cannot be applied yet:\n{}", error.what())};
  }
  const Results later = simulate(*revised->model, revised->settings, execution);
  ReviewOutlook outlook{.figures = {.paths = results.paths}};
  for (const std::string_view metric : scenario.model->leading_metrics()) {
    for (const auto& [edition, found] : {std::pair{"2016", &results}, {"2027", &later}}) {
      Statistic& row = outlook.figures.rows.emplace_back(*found->find(metric));
      row.series.breakdown = by_rules;
      row.series.label = edition;
      row.percentiles.clear();
    }
  }
  const Statistic& ratio = *later.find("solvency_ratio");
  outlook.account = fmt::format(
      "Under the rules that apply from 30 January 2027 the ratio is {}, with a standard error of {}.\n"
      "`backbook sweep` with `--cases review` gives the bridge to it, measure by measure.",
      percent(ratio.mean), percent(ratio.std_error));
  return outlook;
}

}  // namespace backbook::company
