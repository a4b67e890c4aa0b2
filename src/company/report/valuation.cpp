// The report of a company's valuation at year 0.
#include <fmt/format.h>

#include <cmath>

#include "company/report/particulars.hpp"
#include "company/report/stress_words.hpp"
#include "company/report/subjects.hpp"
#include "company/report/topics.hpp"
#include "solvency/report/capital.hpp"

namespace backbook::report {
namespace {

std::vector<Answer> valuation_answers(const Summary& summary) {
  return {value_answer(summary, "solvency_ratio", "Solvency ratio", "eligible own funds over the SCR",
                       Form::percent),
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
                 "Own funds are what the assets leave after the provisions and any deferred tax."},
                bars_of({{"assets_market", "Assets"},
                         {"best_estimate", "Best estimate"},
                         {"risk_margin", "Risk margin"},
                         {"transitional_deduction", "Transitional"},
                         {"deferred_tax", "Deferred tax"},
                         {"own_funds", "Own funds"},
                         {"eligible_own_funds", "Eligible"},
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

void add_martingale_tests(const Run& run, Table& checks) {
  TableReader table = open_result_file(run.folder->path / "martingale.csv", {"result"});
  std::map<std::string, int> results;
  while (table.next()) ++results[text_cell(table, table.column("result"))];
  table.finish();
  for (const auto& [result, count] : results)
    checks.rows.push_back({run.label, result, Entry::fixed(count, Form::number, 0)});
}

const SubjectRegistration valuation_report("participating", "valuation", valuation_subject);

}  // namespace

void add_valuation_checks(Runs runs, Part& part) {
  Table leakage = figures_table({{"leakage", "Leakage"}}, runs, Form::percent);
  leakage.footnote =
      "The share of the assets that reaches neither policyholders nor shareholders. It should be within a "
      "few standard errors of 0.";
  part.tables.push_back(std::move(leakage));
  Table checks{.title = "Martingale tests",
               .columns = {"Results", "Outcome", "Tests"},
               .footnote =
                   "Whether the paths return today's prices of cash, bonds and indices. martingale.csv has "
                   "each test."};
  for (const Run& run : runs) {
    if (run.folder->has("martingale.csv")) add_martingale_tests(run, checks);
  }
  part.add(std::move(checks));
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
         lapse_topic()}},
       {"Checks", {}, add_valuation_checks}},
      nullptr,
      true,
      units_of,
      tell_reverse_stress,
      followed_figures()};
  return subject;
}

}  // namespace backbook::report
