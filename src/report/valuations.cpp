// The reports of the two valuations at year 0: a participating book's, and a unit-linked portfolio's.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/run_charts.hpp"

namespace backbook::report {
namespace {

const Quantity value_today{"Amount", Form::amount};

Answer value_answer(const Summary& summary, const std::string& metric, std::string title, std::string detail,
                    Form form = Form::amount) {
  return mean_answer(chart_name(metric), std::move(title), form, summary.first(metric), std::move(detail));
}

std::string value_in(const Run& run, std::string_view metric, Form form = Form::amount) {
  return shown(run.summary.first(metric).mean, form, 3);
}

std::string largest_module(const Run& run) {
  const Item* largest = nullptr;
  for (const Item& module : scr_modules()) {
    if (run.summary.first(module.metric).mean >
        (largest != nullptr ? run.summary.first(largest->metric).mean : 0))
      largest = &module;
  }
  return largest == nullptr ? ""
                            : fmt::format(" {} risk is the largest module, at {}.", largest->label,
                                          value_in(run, largest->metric));
}

/// One run's bars are net and gross of profit sharing; several runs' are net.
BarChart net_and_gross(std::vector<Item> items, Runs runs) {
  std::erase_if(items, [&](const Item& item) {
    return std::all_of(runs.begin(), runs.end(), [&](const Run& run) {
      return run.summary.first(item.metric).mean == 0 && run.summary.first(item.metric + "_gross").mean == 0;
    });
  });
  BarChart chart = bars_of(items, runs, value_today);
  if (runs.size() > 1) {
    chart.axis.title += " net of profit sharing";
    return chart;
  }
  for (Item& item : items) item.metric += "_gross";
  const BarChart gross = bars_of(items, runs, value_today);
  if (gross.categories == chart.categories)
    chart.series = {{"Net of profit sharing", chart.series[0].values}, {"Gross", gross.series[0].values}};
  return chart;
}

void add_capital(Runs runs, Part& part) {
  part.add(draw(
      {"scr-modules", "SCR by module",
       "The loss of value under each stress. Policyholders bear part of it through their share of profits."},
      net_and_gross(scr_modules(), runs)));
  part.add(draw({"scr", "From the basic SCR to the SCR",
                 "The modules combined, less what profit sharing absorbs, plus operational risk."},
                bars_of({{"bscr", "Basic SCR"},
                         {"loss_absorption", "Absorbed"},
                         {"scr_operational", "Operational"},
                         {"scr", "SCR"}},
                        runs, value_today)));
}

// A unit-linked portfolio.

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

// A participating book.

std::vector<Answer> valuation_answers(const Summary& summary) {
  return {value_answer(summary, "solvency_ratio", "Solvency ratio", "own funds over the SCR", Form::percent),
          value_answer(summary, "best_estimate", "Best estimate", "of the liabilities"),
          value_answer(summary, "tvog", "Time value of options and guarantees", "part of the best estimate"),
          value_answer(summary, "shareholder_value", "Value to shareholders", "profits less injections"),
          value_answer(summary, "scr", "Solvency capital requirement", "by revaluation under stress")};
}

std::string valuation_finding(const Run& run) {
  std::string text = fmt::format(
      "Assets of {} back a best estimate of {}, which includes {} for the time value of options and "
      "guarantees.",
      value_in(run, "assets_market"), value_in(run, "best_estimate"), value_in(run, "tvog"));
  if (!std::isnan(run.summary.first("solvency_ratio").mean))
    text += fmt::format(" The solvency ratio is {}.", value_in(run, "solvency_ratio", Form::percent));
  return text + largest_module(run);
}

void add_balance_sheet(Runs runs, Part& part) {
  part.add(draw({"balance-sheet", "The economic balance sheet",
                 "Own funds are what the assets leave after the best estimate and the risk margin."},
                bars_of({{"assets_market", "Assets"},
                         {"best_estimate", "Best estimate"},
                         {"risk_margin", "Risk margin"},
                         {"own_funds", "Own funds"},
                         {"scr", "SCR"}},
                        runs, value_today)));
  part.add(draw({"best-estimate", "Inside the best estimate",
                 "It splits in two ways: into the first pair of figures, or into the second."},
                bars_of({{"guaranteed_benefits", "Guaranteed"},
                         {"fdb", "Discretionary"},
                         {"certainty_equivalent", "Without volatility"},
                         {"tvog", "Time value"}},
                        runs, value_today)));
}

void add_martingale_tests(const Run& run, Display& checks) {
  TableReader table = open_result_file(run.folder->path / "martingale.csv", {"result"});
  std::map<std::string, int> results;
  while (table.next()) ++results[text_cell(table, table.column("result"))];
  table.finish();
  for (const auto& [result, count] : results) checks.rows.push_back({run.label, result, grouped(count)});
}

void add_valuation_checks(Runs runs, Part& part) {
  Display leakage = figures_table({{"leakage", "Leakage"}}, runs, Form::percent);
  leakage.footnote =
      "The share of the assets that reaches neither policyholders nor shareholders. It should be within a "
      "few standard errors of 0.";
  part.tables.push_back(std::move(leakage));
  Display checks{.title = "Martingale tests",
                 .columns = {"Results", "Outcome", "Tests"},
                 .footnote =
                     "Whether the paths return today's prices of cash, bonds and indices. martingale.csv has "
                     "each test."};
  for (const Run& run : runs) {
    if (run.folder->has("martingale.csv")) add_martingale_tests(run, checks);
  }
  if (!checks.rows.empty()) part.tables.push_back(std::move(checks));
}

}  // namespace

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
         {"capital_at_risk", "Capital at risk", "Death benefits less funds.", value_today}}}}};
  return subject;
}

const Subject& valuation_subject() {
  static const Subject subject{
      "Risk-neutral valuation",
      {"best_estimate", "tvog", "shareholder_value", "scr", "solvency_ratio"},
      valuation_answers,
      valuation_finding,
      {{"Value", {}, add_balance_sheet},
       {"Capital", {}, add_capital},
       {"The run-off",
        {{"net_payments",
          "Net payments to policyholders",
          "Benefits and expenses less premiums, on risk-neutral paths and not discounted.",
          {"Amount a year", Form::amount},
          Threshold{0, ""}},
         {"shareholder_flow",
          "Flow to shareholders",
          "Below zero, they make good a loss.",
          {"Amount a year", Form::amount},
          Threshold{0, ""}},
         {"crediting_rate", "Crediting rate", "What policies earn.", {"Rate a year", Form::percent}},
         {"lapse_rate",
          "Lapse rate",
          "Policies surrendered during the year.",
          {"Share of policies", Form::percent},
          Threshold{0, ""}}}},
       {"Checks", {}, add_valuation_checks}}};
  return subject;
}

}  // namespace backbook::report
