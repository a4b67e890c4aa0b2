// The report of the contagion model.
#include <fmt/format.h>

#include <cmath>

#include "report/run_charts.hpp"

namespace backbook::report {
namespace {

std::vector<Answer> contagion_answers(const Summary& summary) {
  const Row level = summary.last("long_run_intensity"), lapses = summary.last("lapses");
  return {mean_answer("expected-lapses", "Expected lapses", Form::number, lapses,
                      fmt::format("by year {}", lapses.year)),
          mean_answer("lapses-var", "Value at risk", Form::number, summary.last("lapses_var"),
                      "lapses, at the tail level"),
          mean_answer("lapses-tvar", "Tail value at risk", Form::number, summary.last("lapses_tvar"),
                      "mean of the lapses beyond it"),
          mean_answer("long-run-intensity", "Long-run intensity", Form::number, level,
                      std::isnan(level.mean) ? "no long-run level" : "lapses a period")};
}

std::string contagion_finding(const Run& run) {
  const auto figure = [&](std::string_view metric) {
    return shown(run.summary.last(metric).mean, Form::number, 3);
  };
  const double level = parse_number(run.folder->setting("output.tail_level")).value_or(not_applicable);
  return fmt::format(
      "The portfolio can expect {} lapses by year {}, and {} at the {}% level. The Solvency II lapse-up "
      "shock allows for {}.{}",
      figure("lapses"), run.summary.last("lapses").year, figure("lapses_var"), shown(100 * level, Form::year),
      figure("lapses_up_shock"),
      std::isnan(run.summary.last("long_run_intensity").mean)
          ? " Lapses feed on one another so strongly that they never settle."
          : "");
}

void add_sensitivities(Runs runs, Part& part) {
  const Folder& folder = *runs[0].folder;
  if (runs.size() > 1 || !folder.has("sensitivities.csv") ||
      std::isnan(runs[0].summary.last("long_run_intensity").mean))
    return;
  TableReader table = open_result_file(folder.path / "sensitivities.csv", {"elasticity"});
  BarChart chart{.category_title = "Input", .axis = {"Elasticity", Form::number}, .series = {{"Elasticity"}}};
  while (table.next()) {
    // The other rows restate two of the keys in the paper's symbols.
    if (folder.setting(table.text(0)).empty()) continue;
    chart.categories.push_back(text_cell(table, 0));
    chart.series[0].values.push_back(number_cell(table, table.column("elasticity")));
  }
  table.finish();
  part.add(draw({"elasticities", "What drives the long-run intensity",
                 "Its change in percent when an input rises by 1%."},
                chart));
}

void add_tail(Runs runs, Part& part) {
  const std::vector<Item> items{{"lapses_central", "No contagion"},
                                {"lapses_up_shock", "Lapse-up shock"},
                                {"lapses_s_curve_shock", "S-curve ceiling"},
                                {"lapses_mass_shock", "Mass lapse shock"},
                                {"lapses_var", "Value at risk"},
                                {"lapses_tvar", "Tail value at risk"}};
  part.add(draw({"tail", "The tail against fixed shocks",
                 "The first bar holds the intensity at its initial value; the three shocks start from it."},
                bars_of(items, runs, {"Lapses up to the horizon", Form::number})));
  add_sensitivities(runs, part);
}

void add_closed_forms(Runs runs, Part& part) {
  Table table{.title = "Simulated means at the horizon, against their closed forms",
              .columns = {"Figure", "Simulated", "Standard error", "Exact"}};
  for (const Run& run : runs) {
    for (const std::string metric : {"lapses", "intensity", "intensity_variance", "triggers"}) {
      const Row row = run.summary.last(metric);
      table.rows.push_back({as_heading(metric) + (runs.size() > 1 ? ": " + run.label : ""),
                            {row.mean, Form::number, 5},
                            {row.std_error, Form::number, 2},
                            {run.summary.last(metric + "_exact").mean, Form::number, 5}});
    }
  }
  part.tables.push_back(table);
}

const Subject& contagion_subject() {
  static const Subject subject{
      "Lapse contagion",
      {"lapses", "lapses_var", "lapses_tvar", "long_run_intensity"},
      contagion_answers,
      contagion_finding,
      {{"Lapses over time",
        {{"lapses", "Lapses so far", "Counted over the whole portfolio.", {"Number of lapses", Form::number}},
         {"intensity",
          "Lapse intensity",
          "It jumps after each lapse and each market trigger, and decays between them.",
          {"Expected lapses a period", Form::number}}}},
       {"The tail", {}, add_tail},
       {"Checks", {}, add_closed_forms}}};
  return subject;
}

const SubjectRegistration contagion_report("contagion", "", contagion_subject);

}  // namespace
}  // namespace backbook::report
