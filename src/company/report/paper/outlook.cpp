// The solvency ratio over the plan, under each sensitivity and under each stress.
#include <fmt/format.h>

#include "analysis/sweep/points.hpp"
#include "company/report/paper/parts.hpp"
#include "company/report/particulars.hpp"
#include "company/report/stress_words.hpp"
#include "company/report/topics.hpp"
#include "report/canvas.hpp"
#include "report/run_charts.hpp"

namespace backbook::report {
namespace {

Table plan_table(const Figures& f, const Scale& scale) {
  const bool of_many = f.run().folder->paths() > 1;
  Statement table(of_many ? "Own funds and requirements" : "The plan", f, scale);
  const std::string centre = of_many ? ", " + f.run().summary.centre_name() : "";
  table.amounts("Eligible own funds", f.eligible());
  table.amounts("SCR", f["scr"]);
  table.ratios("Solvency ratio" + centre, f.central("solvency_ratio"), true);
  table.amounts("Surplus over the target", f.eligible() - target_ratio_of(*f.run().folder) * f["scr"]);
  if (f.has("mcr")) {
    table.amounts("MCR", f["mcr"]);
    table.ratios("MCR coverage" + centre, f.central("mcr_ratio"));
  }
  ByYear dividends = f["dividends"];
  dividends[0] = not_applicable;
  table.amounts("Dividends", dividends);
  return std::move(table).finish(of_many ? "The amounts are means over the simulated paths." : "");
}

Table range_table(const Figures& f, const Scale& scale) {
  Statement statement("The solvency ratio across the paths", f, scale);
  const std::vector<double>& levels = f.run().summary.levels;
  for (std::size_t i = levels.size(); i-- > 0;)
    statement.ratios(levels[i] == 50 ? "Median" : ordinal(levels[i]) + " percentile",
                     f.percentile("solvency_ratio", i), levels[i] == 50);
  statement.chances("Chance of a breach so far", f["breach"]);
  Table table =
      std::move(statement).finish(fmt::format("Over {} simulated paths of interest rates, spreads and "
                                              "prices. A breach is a ratio below 100% at any year-end.",
                                              grouped(f.run().folder->paths())));
  table.columns[0] = "";
  return table;
}

std::string skipped_cases(const Folder& folder) {
  std::string text;
  for (const std::string& note : folder.notes) {
    if (note.starts_with(analysis::skipped_case_opening)) text += fmt::format(" T{}.", note.substr(1));
  }
  return text;
}

void mark_thresholds(const Folder& folder, LineChart& chart) {
  chart.threshold = ratio_topic().threshold;
  if (const double target = target_ratio_of(folder); target != 1)
    chart.target = Threshold{target, "Target: " + ratio_entry(target).text};
}

}  // namespace

Part solvency_part(const Sources& sources, const Scale& scale) {
  Part part{.title = "Solvency over the plan"};
  if (sources.plan() == nullptr) return part;
  part.add(plan_table(Figures(*sources.plan()), scale));
  const Run& run = sources.stochastic ? *sources.stochastic : *sources.plan();
  const Runs runs{&run, 1};
  if (run.folder->paths() > 1) part.add(range_table(Figures(run), scale));
  LineChart ratio = fan_of(ratio_topic(), runs);
  mark_thresholds(*run.folder, ratio);
  part.add(draw({"solvency-ratio", ratio_topic().title, ratio_topic().caption}, ratio));
  part.add(fan_chart(own_funds_topic(), runs));
  if (run.folder->paths() == 1) return part;
  part.add(fan_chart({"dividends",
                      "Dividends",
                      "What shareholders take in each year.",
                      {"Amount", Form::amount},
                      Threshold{0, ""}},
                     runs));
  part.add(fan_chart(breach_topic(), runs));
  return part;
}

Part sensitivities_part(const NamedCases& sweep, const Scale& scale) {
  const Folder& folder = *sweep.cases[0].folder;
  Table table{.title = "Sensitivities " + at_year_end(folder, 0),
              .columns = {scale.name(), "Eligible own funds", "SCR", "Solvency ratio"},
              .footnote = fmt::format("Each case values the company anew, on the same {} paths. They leave "
                                      "the first ratio a standard error of {} points, much of "
                                      "which the cases share.{}",
                                      grouped(folder.paths()),
                                      in_points(sweep.cases[0].summary.first("solvency_ratio").std_error),
                                      skipped_cases(folder)),
              .is_statement = true};
  BarChart changes{.category_title = "Case",
                   .axis = {"Change in the solvency ratio", Form::points},
                   .series = {{"Change"}}};
  if (sweep.base) {
    table.columns.emplace_back("Change, in points");
    table.totals = {*sweep.base};
  }
  for (const Run& run : sweep.cases) {
    const Figures f(run);
    table.rows.push_back({run.label, scale.amount(f.eligible()[0]), scale.amount(f["scr"][0]),
                          ratio_entry(solvency_ratio_of(run))});
    if (!sweep.base || &run == &sweep.cases[*sweep.base]) continue;
    const double change = solvency_ratio_of(run) - solvency_ratio_of(sweep.cases[*sweep.base]);
    table.rows.back().push_back(Entry::fixed(change, Form::points, 1));
    changes.categories.push_back(run.label);
    changes.series[0].values.push_back(change);
  }
  if (sweep.base) table.rows[*sweep.base].emplace_back("");
  Part part{.title = "Sensitivities", .tables = {std::move(table)}};
  part.add(draw({"sensitivities", "What moves the solvency ratio", "Each case against the base."}, changes));
  return part;
}

Part stresses_part(const NamedCases& sweep, const Scale& scale) {
  const Folder& folder = *sweep.cases[0].folder;
  const Figures longest(*std::max_element(
      sweep.cases.begin(), sweep.cases.end(),
      [](const Run& a, const Run& b) { return Figures(a).last_year() < Figures(b).last_year(); }));
  Statement ratios("Solvency ratio under stress", longest, scale),
      funds("Eligible own funds under stress", longest, scale),
      requirements("SCR under stress", longest, scale);
  for (const Run& run : sweep.cases) {
    const Figures f(run);
    const bool is_base = sweep.base && &run == &sweep.cases[*sweep.base];
    ratios.ratios(run.label, f.central("solvency_ratio"), is_base);
    const std::string name = short_name(run.label, sweep);
    is_base ? funds.total(name, f.eligible()) : funds.amounts(name, f.eligible());
    is_base ? requirements.total(name, f["scr"]) : requirements.amounts(name, f["scr"]);
  }
  const std::string basis =
      folder.paths() == 1
          ? "Each case is one path."
          : fmt::format("The ratios are {}s and the amounts are means, over {} paths for each case.",
                        sweep.cases[0].summary.centre_name(), grouped(folder.paths()));
  Part part{.title = "Stress scenarios"};
  part.add(std::move(ratios).finish(basis +
                                    " Management follows its usual rules on dividends, bonuses and "
                                    "investments, and takes no other action." +
                                    skipped_cases(folder)));
  part.tables[0].columns[0] = "";
  part.add(std::move(funds).finish());
  part.add(std::move(requirements).finish());
  if (sweep.cases.size() > colour::series.size()) return part;
  LineChart chart = fan_of(ratio_topic(), sweep.cases);
  chart.bands.clear();
  for (Track& line : chart.lines) line.label = short_name(line.label, sweep);
  mark_thresholds(folder, chart);
  part.add(draw({"stresses", "The solvency ratio under stress", ratio_topic().caption}, chart));
  return part;
}

Part what_if_part(const Folder& comparison, const Scale& scale) {
  const std::string name = comparison.entry("variant"), changes = tell_changes(comparison);
  Part part{.title = "What if: " + (name == comparison.entry("scenario") ? comparison.label : name)};
  if (!changes.empty()) part.paragraphs.push_back(shortened(changes, 8000));
  const std::vector<Run> sides = read_comparison(comparison);
  const Figures base(sides[0]), variant(sides[1]);
  const Figures& shorter = base.last_year() < variant.last_year() ? base : variant;
  const std::slice years(0, shorter.last_year() + 1, 1);
  Statement table("Base and variant", shorter, scale);
  const ByYear before = base.central("solvency_ratio")[years],
               after = variant.central("solvency_ratio")[years];
  table.ratios("Solvency ratio of the base", before);
  table.ratios("Solvency ratio of the variant", after);
  table.points("Change, in points", after - before);
  const auto add_change = [&](std::string label, const ByYear& of_base, const ByYear& of_variant) {
    table.amounts(std::move(label), of_variant[years] - of_base[years]);
  };
  add_change("Change in eligible own funds", base.eligible(), variant.eligible());
  add_change("Change in the SCR", base["scr"], variant["scr"]);
  if (shorter.last_year() > 0) add_change("Change in dividends", base["dividends"], variant["dividends"]);
  const bool of_many = comparison.paths() > 1 && shorter.last_year() > 0;
  part.add(std::move(table).finish("Both sides have the same random draws." +
                                   (of_many ? fmt::format(" The ratios are {}s, and the amounts are means.",
                                                          sides[0].summary.centre_name())
                                            : "")));
  return part;
}

std::string short_name(const std::string& name, const NamedCases& sweep) {
  const std::string start = name.substr(0, name.find(": "));
  const auto starts_alike = [&](const Run& run) {
    return run.label.substr(0, run.label.find(": ")) == start;
  };
  return !start.empty() && std::count_if(sweep.cases.begin(), sweep.cases.end(), starts_alike) == 1 ? start
                                                                                                    : name;
}

}  // namespace backbook::report
