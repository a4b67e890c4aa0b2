// What the Solvency II review does to today's ratio, measure by measure.
#include <fmt/format.h>

#include "company/report/paper/parts.hpp"
#include "company/report/particulars.hpp"

namespace backbook::report {

bool is_bridge_to_review(const NamedCases& sweep) {
  return !sweep.base && sweep.cases.size() > 1 &&
         std::find(sweep.columns.begin(), sweep.columns.end(), "solvency.review") != sweep.columns.end();
}

std::string review_sentence(const NamedCases& bridge) {
  return fmt::format("The Solvency II review takes the ratio of this balance sheet from {:.0f}% to {:.0f}%.",
                     100 * solvency_ratio_of(bridge.cases.front()),
                     100 * solvency_ratio_of(bridge.cases.back()));
}

Part review_part(const NamedCases& bridge, const Scale& scale) {
  const Folder& folder = *bridge.cases[0].folder;
  Table table{
      .title = "From the rules of 2016 to those of 2027, " + at_year_end(folder, 0),
      .columns = {scale.name(), "Eligible own funds", "SCR", "Solvency ratio", "Step, in points"},
      .footnote = fmt::format("Each row adds one measure to those above it, and values the company anew on "
                              "the same {} paths. The steps depend on this order, and their sum does not.",
                              grouped(folder.paths())),
      .is_statement = true};
  table.totals = {0, bridge.cases.size() - 1};
  BarChart steps{.category_title = "Measure",
                 .axis = {"Change in the solvency ratio", Form::points},
                 .series = {{"Step"}}};
  for (std::size_t i = 0; i < bridge.cases.size(); ++i) {
    const Run& run = bridge.cases[i];
    const Figures f(run);
    table.rows.push_back({run.label, scale.amount(f.eligible()[0]), scale.amount(f["scr"][0]),
                          ratio_entry(solvency_ratio_of(run)), ""});
    if (i == 0) continue;
    const double step = solvency_ratio_of(run) - solvency_ratio_of(bridge.cases[i - 1]);
    table.rows.back().back() = Entry::fixed(step, Form::points, 1);
    steps.categories.push_back(run.label);
    steps.series[0].values.push_back(step);
  }
  Part part{.title = "The Solvency II review", .tables = {std::move(table)}};
  part.lead = review_sentence(bridge);
  part.add(draw({"review", "What each measure does", "Each against the measures before it."}, steps));
  return part;
}

}  // namespace backbook::report
