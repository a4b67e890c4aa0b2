// The report of a unit-linked portfolio.
#include <fmt/format.h>

#include <algorithm>

#include "solvency/report/capital.hpp"

namespace backbook::report {
namespace {

std::vector<Answer> unit_linked_answers(const Summary& summary) {
  return {
      value_answer(summary, "solvency_ratio", "Solvency ratio", "future profits over the SCR", Form::percent),
      value_answer(summary, "pvfp", "Value of future profits", "net of profit sharing"),
      value_answer(summary, "scr", "Solvency capital requirement", "by the standard formula"),
      value_answer(summary, "fdb", "Future discretionary benefits", "the policyholders' share")};
}

std::string unit_linked_finding(const Run& run) {
  return fmt::format(
      "The portfolio's future profits are worth {} today. Against an SCR of {}, that is a solvency ratio of "
      "{}.{}",
      value_in(run, "pvfp"), value_in(run, "scr"), value_in(run, "solvency_ratio", Form::percent),
      largest_module(run));
}

/// The means of a file with a leading column: by that column's label, in the file's order.
std::vector<Run> read_breakdown(const Folder& folder, const std::string& file) {
  std::vector<Run> labelled;
  if (!folder.has(file) || folder.entry("command") == "compare") return labelled;
  StatisticReader reader(folder.path / file);
  while (reader.table.next()) {
    const std::string label = text_cell(reader.table, 0);
    auto found =
        std::find_if(labelled.begin(), labelled.end(), [&](const Run& run) { return run.label == label; });
    if (found == labelled.end()) found = labelled.insert(found, {label, &folder, reader.empty_summary()});
    reader.add_row_to(found->summary);
  }
  reader.table.finish();
  return labelled;
}

Chart stress_chart(const Folder& folder) {
  BarChart chart{.category_title = "Stress",
                 .axis = {"Loss of value", Form::amount},
                 .series = {{"Net of profit sharing"}, {"Gross"}}};
  for (const Run& stress : read_breakdown(folder, "stresses.csv")) {
    chart.categories.push_back(as_heading(stress.label));
    chart.series[0].values.push_back(stress.summary.first("loss").mean);
    chart.series[1].values.push_back(stress.summary.first("loss_gross").mean);
  }
  return draw(
      {"stresses", "Every stress", "A module takes the worst of its stresses. Bars to the left are gains."},
      chart);
}

Chart linearity_chart(const Folder& folder) {
  LineChart chart{.x_axis = {"Intensity of the stresses", Form::percent},
                  .y_axis = {"Net loss of value", Form::amount},
                  .lines = {{"All at once"}, {"Combined by the formula"}},
                  .dots = true};
  for (const Run& step : thinned(read_breakdown(folder, "linearity.csv"), most_points)) {
    chart.x.push_back(parse_number(step.label).value_or(0));
    chart.lines[0].values.push_back(step.summary.first("loss_joint").mean);
    chart.lines[1].values.push_back(step.summary.first("loss_aggregated").mean);
  }
  return draw({"linearity", "Do the stresses add up?",
               "The single equivalent scenario against the separate stresses, as their intensity grows."},
              chart);
}

void add_unit_linked_capital(Runs runs, Part& part) {
  add_capital(runs, part);
  if (runs.size() == 1) part.add(stress_chart(*runs[0].folder));
  part.add(draw({"sources", "Where the profits come from", "The value of future profits, by source."},
                net_and_gross({{"pvfp_risk", "Risk result"},
                               {"pvfp_penalties", "Lapse penalties"},
                               {"pvfp_kickbacks", "Fund kickbacks"},
                               {"pvfp_other", "Other charges"}},
                              runs)));
  if (runs.size() == 1) part.add(linearity_chart(*runs[0].folder));
}

const Subject& unit_linked_subject() {
  static const Subject subject{
      "Unit-linked portfolio",
      {"pvfp", "scr", "solvency_ratio", "fdb"},
      unit_linked_answers,
      unit_linked_finding,
      {{"Capital and value", {}, add_unit_linked_capital},
       {"The run-off",
        {{"fund", "Funds under management",
          "On risk-neutral paths, which price the book and are no forecast.", value_today},
         {"profit",
          "Profit of the year",
          "After the policyholders' share, not discounted.",
          {"Amount a year", Form::amount},
          Threshold{0, ""}},
         {"policies",
          "Policies in force",
          "After deaths and surrenders.",
          {"Number of policies"},
          Threshold{0, ""}},
         {"capital_at_risk", "Capital at risk", "Death benefits less funds.", value_today}}}},
      nullptr,
      true};
  return subject;
}

const SubjectRegistration unit_linked_report("unit_linked", "", unit_linked_subject);

}  // namespace
}  // namespace backbook::report
