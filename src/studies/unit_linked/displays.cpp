#include "studies/unit_linked/displays.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "studies/unit_linked/figures.hpp"

namespace backbook::unit_linked {
namespace {

double labelled_mean(const Results& results, const Breakdown& breakdown, std::string_view label,
                     std::string_view metric) {
  const auto found = std::find_if(results.rows.begin(), results.rows.end(), [&](const Statistic& row) {
    return row.series.breakdown == breakdown && row.series.label == label && row.series.metric == metric;
  });
  return found != results.rows.end() ? found->mean : not_applicable;
}

Display capital_display(const Plan& plan, const Results& results) {
  Display display{fmt::format("Value and capital, rules of {}", plan.settings.formula.name),
                  {"", "Estimate", "Std. error"}};
  const auto add = [&](const char* title, std::string_view metric, bool share = false) {
    const Statistic* row = results.find(metric);
    if (row == nullptr) return;
    const auto text = [&](double value) { return share ? percent(value, 3) : grouped(value); };
    display.rows.push_back({title, text(row->mean), text(row->std_error)});
  };
  add("Present value of future profits", "pvfp");
  add("  before profit sharing", "pvfp_gross");
  add("Basic SCR", "bscr");
  add("  less loss absorption", "loss_absorption");
  add("  plus operational risk", "scr_operational");
  add("SCR", "scr");
  add("Solvency ratio", "solvency_ratio", true);
  add("Solvency I margin", "solvency_1");
  add("Single equivalent scenario, net loss", "ses_loss");
  add("  against the net modules combined", "ses_deviation", true);
  return display;
}

Display module_display(const Plan& plan, const Results& results) {
  const StandardFormula& formula = plan.settings.formula;
  ByStress<double> losses{};
  for (const Stress stress : formula.stresses)
    losses[stress] = labelled_mean(results, by_stress, name_of(stress), "loss");
  const ByRisk<Stress> binding = charges_of(formula, losses, losses).binding;
  Display display{"Modules", {"Risk", "Binding, net", "Net", "Gross", "Mitigation", "Reduction factor"}};
  display.text_columns = 2;
  for (const Risk risk : formula.risks()) {
    const std::string name(name_of(risk));
    display.rows.push_back(
        {name, std::string(losses[binding[risk]] > 0 ? name_of(binding[risk]) : "-"),
         grouped(results.mean("scr_" + name)), grouped(results.mean("scr_" + name + "_gross")),
         percent(results.mean("mitigation_" + name)), grouped(results.mean("reduction_factor_" + name), 3)});
  }
  return display;
}

Display source_display(const Results& results) {
  Display display{"Present value by source of profit", {"Source", "Net", "Gross"}};
  for (const Source source : all_sources) {
    const std::string name(name_of(source));
    display.rows.push_back(
        {name, grouped(results.mean("pvfp_" + name)), grouped(results.mean("pvfp_" + name + "_gross"))});
  }
  return display;
}

Display two_run_display(const Results& results) {
  Display display{"Dynamic lapses against fixed rates of the same average",
                  {"", "Dynamic", "Average", "Change"}};
  for (const std::string_view metric : {"pvfp", "scr", "scr_market", "scr_life", "solvency_ratio"}) {
    const auto text = [&](std::string_view run) {
      const double value = labelled_mean(results, by_run, run, metric);
      return run == "change" || metric == "solvency_ratio" ? percent(value, 2) : grouped(value);
    };
    display.rows.push_back({std::string(metric), text("dynamic"), text("average"), text("change")});
  }
  return display;
}

std::vector<std::string> totals_row(const Plan& plan, PremiumType type) {
  double points = 0, count = 0, funds = 0, premiums = 0, guarantees = 0, ages = 0, months_left = 0;
  for (const Cohort& cohort : plan.cohorts) {
    if (cohort.premium_type != type) continue;
    points += 1;
    count += cohort.count;
    funds += cohort.count * cohort.fund_value;
    premiums += cohort.count * cohort.premium_in(cohort.months_in_force);
    guarantees += cohort.count * cohort.guarantee;
    ages += cohort.count * (cohort.age + cohort.months_in_force / 12.0);
    months_left += cohort.count * cohort.months_left();
  }
  if (points == 0) return {};
  return {type == PremiumType::single ? "single" : "monthly",
          grouped(points),
          grouped(count),
          grouped(funds),
          grouped(premiums),
          grouped(guarantees),
          grouped(ages / count, 1),
          grouped(months_left / count / 12, 1)};
}

}  // namespace

std::vector<Display> headline_of(const Plan& plan, const Results& results) {
  std::vector displays{capital_display(plan, results), module_display(plan, results),
                       source_display(results)};
  if (plan.settings.lapse.makes_two_runs()) displays.push_back(two_run_display(results));
  return displays;
}

std::vector<Display> totals_of(const Plan& plan) {
  Display display{"Policies",
                  {"Premium", "Model points", "Policies", "Funds", "Due today", "Guaranteed on death",
                   "Age now", "Years left"}};
  for (const PremiumType type : {PremiumType::single, PremiumType::monthly}) {
    if (std::vector<std::string> row = totals_row(plan, type); !row.empty())
      display.rows.push_back(std::move(row));
  }
  display.footnote = "Age and years are averages by count. The inputs give both age and term from entry.";
  return {display};
}

}  // namespace backbook::unit_linked
