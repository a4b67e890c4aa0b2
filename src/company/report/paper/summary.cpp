// The opening of a company's paper: the solvency ratio against the target, and how far the figures can be
// trusted.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "company/input/solvency_settings.hpp"
#include "company/report/nested_check.hpp"
#include "company/report/paper/parts.hpp"
#include "company/report/particulars.hpp"
#include "company/report/stress_words.hpp"

namespace backbook::report {
namespace {

std::string whole_percent(double ratio) { return ratio_entry(ratio).text; }

double opening_ratio(const Run& run) { return Figures(run).central("solvency_ratio")[0]; }

struct Lowest {
  double ratio = std::numeric_limits<double>::infinity(), year = 0;
  const Run* run = nullptr;

  /// Of a projection it takes the years after year 0, and that year too if it opens below `unshocked`.
  void include(const Run& more, double unshocked = not_applicable) {
    const ByYear ratios = Figures(more).central("solvency_ratio");
    const bool with_year_0 = ratios.size() == 1 || ratios[0] < unshocked - 1e-9;
    for (std::size_t t = with_year_0 ? 0 : 1; t < ratios.size(); ++t) {
      if (ratios[t] < ratio) *this = {ratios[t], static_cast<double>(t), &more};
    }
  }
};

std::string position_sentence(const Run& opening) {
  const double ratio = opening_ratio(opening), target = target_ratio_of(*opening.folder);
  const std::string when = as_heading(at_year_end(*opening.folder, 0));
  if (std::isnan(ratio)) return when + " the company has no SCR, and so no solvency ratio.";
  const double points = std::round(100 * std::abs(ratio - target));
  const std::string distance =
      points == 0 ? "just " : fmt::format("{} point{} ", grouped(points), points == 1 ? "" : "s");
  return fmt::format("{} the solvency ratio is {}, which is {}{} the company's target of {}.", when,
                     whole_percent(ratio), distance, ratio < target ? "below" : "above",
                     whole_percent(target));
}

std::string plan_sentence(const Run& plan) {
  Lowest lowest;
  lowest.include(plan);
  if (lowest.run == nullptr) return "";
  const Figures f(plan);
  const auto last = static_cast<double>(f.last_year());
  const std::string course =
      lowest.ratio >= target_ratio_of(*plan.folder)
          ? fmt::format("is above the target in every year after {}", plan.units.year(0))
      : lowest.year == last
          ? "is lowest in its last year"
          : fmt::format("is lowest in {}, at {}", plan.units.year(lowest.year), whole_percent(lowest.ratio));
  return fmt::format(
      " {} {}, and ends {} at {}.",
      plan.folder->paths() == 1 ? "Under the plan it" : fmt::format("Its {}", plan.summary.centre_name()),
      course, plan.units.year(last), whole_percent(f.central("solvency_ratio")[f.last_year()]));
}

std::string worst_case_sentence(const std::vector<NamedCases>& sweeps, std::string_view noun,
                                const Run& opening) {
  Lowest lowest;
  std::string name;
  for (const NamedCases& sweep : sweeps) {
    if (is_bridge_to_review(sweep)) continue;
    const double unshocked = opening_ratio(sweep.base ? sweep.cases[*sweep.base] : opening);
    for (std::size_t i = 0; i < sweep.cases.size(); ++i) {
      if (i != sweep.base) lowest.include(sweep.cases[i], unshocked);
      if (lowest.run == &sweep.cases[i]) name = short_name(lowest.run->label, sweep);
    }
  }
  if (lowest.run == nullptr) return "";
  return fmt::format(" The worst {}, “{}”, leaves {}{}{}.", noun, name, whole_percent(lowest.ratio),
                     is_valuation(*lowest.run) ? "" : " in " + lowest.run->units.year(lowest.year),
                     lowest.ratio < 1 ? ", so that the SCR is not covered" : "");
}

std::vector<Tile> tiles_of(const Sources& sources) {
  const Run& opening = *sources.opening();
  const Figures f(opening);
  const std::string when = as_heading(at_year_end(*opening.folder, 0));
  const auto amount = [&](double value) { return shown(value, Form::amount, 3); };
  const std::string in_currency = opening.units.currency.empty() ? "" : ", " + opening.units.currency;
  std::vector<Tile> tiles{{"Solvency ratio", whole_percent(opening_ratio(opening)),
                           "The target is " + whole_percent(target_ratio_of(*opening.folder))},
                          {"Eligible own funds" + in_currency, amount(f.eligible()[0]), when},
                          {"Solvency capital requirement" + in_currency, amount(f["scr"][0]), when}};
  if (const double mcr = f["mcr"][0]; mcr > 0) {
    const double funds = f[f.has("eligible_own_funds_mcr") ? "eligible_own_funds_mcr" : "own_funds"][0];
    tiles.push_back({"Coverage of the minimum (MCR)", whole_percent(funds / mcr),
                     "The MCR is " + opening.units.amount(mcr)});
  }
  if (sources.stochastic) {
    const Row breach = sources.stochastic->summary.last("breach");
    tiles.push_back({"Chance of a breach of the SCR", Entry::fixed(breach.mean, Form::percent, 1).text,
                     fmt::format("By {}, on {} paths", opening.units.year(breach.year),
                                 grouped(sources.stochastic->folder->paths()))});
  }
  return tiles;
}

/// The other nested methods have a standard error for year 0 alone.
bool is_valued_directly(const Run& run) {
  const std::vector<Row>& errors = run.summary.rows("solvency_ratio_error");
  return std::any_of(errors.begin(), errors.end(),
                     [](const Row& row) { return row.year > 0 && !std::isnan(row.mean); });
}

std::string method_paragraph(const Sources& sources) {
  const Run& opening = *sources.opening();
  const Folder& folder = *opening.folder;
  std::vector<std::string> measures;
  if (!folder.setting("valuation.volatility_adjustment").empty())
    measures.emplace_back("the volatility adjustment");
  if (!folder.setting("solvency.transitional").empty())
    measures.emplace_back("the transitional on technical provisions");
  const std::string edition = folder.setting("solvency.rules");
  std::string text =
      fmt::format("Method. The SCR is the Solvency II standard formula under the rules {}{}.",
                  edition == "by_date" ? "in force on each date, which are revised from 30 January 2027"
                                       : "of " + edition,
                  measures.empty() ? "" : ", with " + listed(measures));
  if (!is_market_consistent(opening))
    return text +
           " Liabilities are valued by the published studies' shortcut, whose error is not measured here, "
           "and can be over 100 points of the ratio.";
  const double error = is_valuation(opening) ? opening.summary.first("solvency_ratio").std_error
                                             : opening.summary.first("solvency_ratio_error").mean;
  text +=
      " Liabilities are valued market-consistently, on risk-neutral paths that price the options and "
      "guarantees.";
  if (error >= 0)
    text +=
        fmt::format(" Those paths leave the opening ratio a standard error of {} points.", in_points(error));
  if (const Run* plan = sources.plan();
      plan != nullptr && plan->folder->paths() == 1 && is_valued_directly(*plan)) {
    text += fmt::format(
        " Each year-end of the plan is valued in the same way, with a standard error of up to {} points.",
        in_points(Figures(*plan)["solvency_ratio_error"].max()));
  }
  if (!sources.stochastic || !is_market_consistent(*sources.stochastic)) return text;
  const Folder& many = *sources.stochastic->folder;
  const std::string method = many.setting("nested.method"), checked = nested_error_sentence(many);
  if (method == "direct" || method == "regression") {
    text += fmt::format(" The year-ends of the {} real-world paths are valued {}.", grouped(many.paths()),
                        method == "direct" ? "on inner paths of their own" : "by a regression on such paths");
  }
  return text +
         (checked.empty() && method != "direct" ? " Nothing has checked that approximation." : checked);
}

std::string gap_paragraph(const Run& opening) {
  const Figures f(opening);
  if (!f.has("own_funds_gap")) return "";
  const double funds = f.eligible()[0], scr = f["scr"][0], our_funds = funds - f["own_funds_gap"][0],
               our_scr = scr - f["scr_gap"][0];
  const auto against = [&](double ours, double reported) {
    return fmt::format("{} ({} {})", opening.units.amount(ours),
                       Entry::fixed(std::abs(ours / reported - 1), Form::percent, 1).text,
                       ours < reported ? "less" : "more");
  };
  const double years = parse_number(opening.folder->setting("solvency.reported.run_off_years")).value_or(0);
  return fmt::format(
      "Starting point. The figures start from the own funds and the SCR that the company reported. The model "
      "by itself finds own funds of {} and an SCR of {}, which is a ratio of {}. The gap is the same under "
      "every sensitivity and stress, and runs off in {} equal yearly steps, by {}.",
      against(our_funds, funds), against(our_scr, scr), whole_percent(our_funds / our_scr), years,
      opening.units.year(years));
}

}  // namespace

Part summary_part(const Sources& sources) {
  const Run& opening = *sources.opening();
  Part part{.title = "Summary", .lead = position_sentence(opening), .tiles = tiles_of(sources)};
  if (sources.plan() != nullptr) part.lead += plan_sentence(*sources.plan());
  part.lead += worst_case_sentence(sources.sensitivities, "sensitivity", opening) +
               worst_case_sentence(sources.stresses, "stress", opening);
  for (const NamedCases& sweep : sources.sensitivities) {
    if (is_bridge_to_review(sweep)) part.lead += ' ' + review_sentence(sweep);
  }
  if (const std::vector<std::string> stresses = stresses_of(*opening.folder); !stresses.empty())
    part.paragraphs.push_back(fmt::format("This is a stress scenario, in which {}.", listed(stresses)));
  part.paragraphs.push_back(method_paragraph(sources));
  if (std::string gap = gap_paragraph(opening); !gap.empty()) part.paragraphs.push_back(std::move(gap));
  return part;
}

std::string warning_on_gap(const Run& opening) {
  const Figures f(opening);
  if (!company::Gap::is_large(f["own_funds_gap"][0], f.eligible()[0]) &&
      !company::Gap::is_large(f["scr_gap"][0], f["scr"][0]))
    return "";
  return fmt::format(
      "The model's own figures are more than {} from the reported ones, so it is not yet this company. "
      "Reconcile its inputs before you rely on this paper.",
      whole_percent(company::Gap::large));
}

}  // namespace backbook::report
