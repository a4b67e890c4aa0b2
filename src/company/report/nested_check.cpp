#include "company/report/nested_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace backbook::report {
namespace {

struct SetErrors {
  double year, nodes, bias, noise, error, largest;
  std::string set, result;
};

/// Those of the solvency ratio.
std::vector<SetErrors> read_set_errors(const Folder& folder) {
  std::vector<SetErrors> sets;
  if (!folder.has("nested.csv")) return sets;
  TableReader table = open_result_file(folder.path / "nested.csv", {"year", "set", "metric", "nodes", "bias",
                                                                    "noise", "error", "largest", "result"});
  const auto number = [&](const char* column) { return number_cell(table, table.column(column)); };
  const auto text = [&](const char* column) { return text_cell(table, table.column(column)); };
  while (table.next()) {
    if (text("metric") != "solvency_ratio") continue;
    sets.push_back({number("year"), number("nodes"), number("bias"), number("noise"), number("error"),
                    number("largest"), text("set"), text("result")});
  }
  table.finish();
  return sets;
}

AgreementChart checked_nodes(const Folder& folder) {
  AgreementChart chart{{"Valued directly", Form::percent}, {"Fitted", Form::percent}};
  TableReader table = open_result_file(folder.path / "nested_nodes.csv",
                                       {"year", "set", "path", "metric", "fitted", "direct"});
  const auto number = [&](const char* column) { return number_cell(table, table.column(column)); };
  while (table.next()) {
    if (text_cell(table, table.column("metric")) != "solvency_ratio" ||
        std::isnan(number("fitted") + number("direct")))
      continue;
    const std::string label = as_heading(text_cell(table, table.column("set")));
    auto cloud = std::find_if(chart.clouds.begin(), chart.clouds.end(),
                              [&](const auto& each) { return each.label == label; });
    if (cloud == chart.clouds.end()) cloud = chart.clouds.insert(cloud, {label});
    cloud->x.push_back(number("direct"));
    cloud->y.push_back(number("fitted"));
    cloud->names.push_back(fmt::format("Path {}, year {}", number("path"), number("year")));
  }
  table.finish();
  return chart;
}

}  // namespace

void add_nested_check(Runs runs, Part& part) {
  for (const Run& run : runs) {
    const std::vector<SetErrors> sets = read_set_errors(*run.folder);
    if (sets.empty()) continue;
    const std::string of_run = runs.size() > 1 ? ": " + run.label : "";
    Table table{"The solvency ratio, fitted less direct, in points" + of_run,
                {"Year", "Set", "Result", "Nodes", "Error", "Bias", "Noise", "Largest"},
                {},
                "Noise is the direct values' own standard error. Error is the root mean square difference "
                "that it does not explain.",
                3};
    const auto points = [](double share) { return Entry::fixed(100 * share, Form::number, 1); };
    for (const SetErrors& s : sets) {
      table.rows.push_back({run.units.year_zero ? Entry(*run.units.year_zero + s.year, Form::calendar_year)
                                                : Entry(s.year, Form::year),
                            as_heading(s.set),
                            s.result == "fail" ? "FAIL" : s.result,
                            {s.nodes, Form::number},
                            points(s.error),
                            points(s.bias),
                            points(s.noise),
                            points(s.largest)});
    }
    part.tables.push_back(std::move(table));
    part.add(draw({"nested-check", "Fitted against direct solvency ratios" + of_run,
                   "Nodes that the fit never saw, valued on inner paths of their own."},
                  checked_nodes(*run.folder)));
  }
}

std::string nested_error_sentence(const Folder& folder) {
  double typical = not_applicable, in_tails = not_applicable;
  for (const SetErrors& set : read_set_errors(folder)) {
    double& largest = set.set == "typical" ? typical : in_tails;
    largest = std::fmax(largest, set.error);
  }
  if (std::isnan(typical)) return "";
  return fmt::format(
      " Against direct valuation, the ratio's error in its worst year is {} points on typical paths and {} "
      "on the weakest.",
      in_points(typical), in_points(in_tails));
}

}  // namespace backbook::report
