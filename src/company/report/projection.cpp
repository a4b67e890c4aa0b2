// The report of a participating insurer's projection.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "company/report/cohort_map.hpp"
#include "company/report/nested_check.hpp"
#include "company/report/particulars.hpp"
#include "company/report/stress_words.hpp"
#include "company/report/subjects.hpp"
#include "company/report/topics.hpp"
#include "solvency/report/capital.hpp"

namespace backbook::report {
namespace {

enum class Worst { lowest, highest };

/// The first year in which a statistic is at its worst, to within rounding.
template <class Pick>
Row worst_of(const std::vector<Row>& rows, Worst worst, const Pick& pick) {
  const double sign = worst == Worst::highest ? 1 : -1;
  Row found;
  for (const Row& row : rows) {
    if (std::isnan(pick(row))) continue;
    if (std::isnan(found.year) || sign * (pick(row) - pick(found)) > 1e-7) found = row;
  }
  return found;
}

Row worst_year(const Summary& summary, const std::string& metric, Worst worst) {
  return worst_of(summary.rows(metric), worst, [&](const Row& row) { return summary.centre(row); });
}

Answer central_answer(std::string name, std::string title, const Summary& summary, const Row& row,
                      Worst worst, std::string_view preposition) {
  Answer answer{std::move(name), std::move(title), Form::percent, summary.centre(row), "", "", row};
  if (std::isnan(answer.value)) return answer;
  answer.detail = fmt::format("{}, {} year {}", summary.centre_name(), preposition, row.year);
  const std::optional<std::size_t> tail = summary.nearest(worst == Worst::highest ? 95 : 5);
  if (!tail) return answer;
  const auto in_tail = [&](const Row& year) { return year.percentile(*tail); };
  const Row found = worst_of(summary.rows(row.metric), worst, in_tail);
  if (found.std_error > 0) {
    answer.spread = fmt::format("the {} percentile reaches {} in year {}", ordinal(summary.levels[*tail]),
                                shown(in_tail(found), Form::percent, 3), found.year);
  }
  return answer;
}

/// The year by which this share of the paths that ever breach has done so; NaN if none does.
double year_of_breaches(const Summary& summary, double share) {
  const double all = summary.last("breach").mean;
  for (const Row& row : summary.rows("breach")) {
    if (row.mean > 0 && row.mean >= share * all) return row.year;
  }
  return not_applicable;
}

std::vector<Answer> projection_answers(const Summary& summary) {
  const Row breach = summary.last("breach");
  const double first = year_of_breaches(summary, 0);
  return {mean_answer("breach", "Chance of a solvency breach", Form::percent, breach,
                      fmt::format("by year {}", breach.year)),
          {"breach-year", "Typical year of a first breach", Form::year, year_of_breaches(summary, 0.5),
           std::isnan(first) ? "no path breaches" : "median of the paths that breach",
           std::isnan(first) ? "" : fmt::format("earliest in year {}", first)},
          central_answer("lowest-solvency-ratio", "Lowest solvency ratio", summary,
                         worst_year(summary, "solvency_ratio", Worst::lowest), Worst::lowest, "in"),
          central_answer("peak-lapse-rate", "Peak lapse rate", summary,
                         worst_year(summary, "lapse_rate", Worst::highest), Worst::highest, "in"),
          central_answer("liquidity-need", "Liquidity need, of opening assets", summary,
                         summary.last("liquidity_need"), Worst::highest, "by")};
}

std::string breach_sentence(const Run& run) {
  const Row breach = run.summary.last("breach");
  const double typical = year_of_breaches(run.summary, 0.5);
  if (!(breach.mean > 0))
    return fmt::format("Own funds cover the SCR on every simulated path up to year {}.", breach.year);
  if (typical == 0) return "Own funds are below the SCR from the start.";
  if (run.folder->paths() == 1)
    return fmt::format("On the one simulated path, own funds fall below the SCR in year {}.", typical);
  return fmt::format(
      "Own funds fall below the SCR on {} of the paths by year {}; the first breach typically comes in year "
      "{}.",
      shown(breach.mean, Form::percent, 3), breach.year, typical);
}

std::string projection_finding(const Run& run) {
  const Summary& summary = run.summary;
  const auto central = [&](const Row& row) { return shown(summary.centre(row), Form::percent, 3); };
  const Row lowest = worst_year(summary, "solvency_ratio", Worst::lowest);
  const Row peak = worst_year(summary, "lapse_rate", Worst::highest);
  std::string text = breach_sentence(run);
  if (lowest.year > 0) {
    text += fmt::format(" The {} solvency ratio starts at {} and is lowest in year {}, at {}.",
                        summary.centre_name(), central(summary.first("solvency_ratio")), lowest.year,
                        central(lowest));
  } else if (lowest.year == 0) {
    text += fmt::format(" The {} solvency ratio never falls below its opening {}.", summary.centre_name(),
                        central(lowest));
  }
  if (peak.year > 0)
    text += fmt::format(" The {} lapse rate peaks at {} in year {}.", summary.centre_name(), central(peak),
                        peak.year);
  return text + nested_error_sentence(*run.folder);
}

void add_scr_modules(Runs runs, Part& part) {
  for (const Run& run : runs) {
    LineChart chart{
        .x_axis = {"Year", Form::year}, .y_axis = {"Mean amount", Form::amount}, .x = years_of(runs, "scr")};
    chart.lines = {means_at(chart.x, run.summary, "scr", "SCR")};
    for (const Item& module : scr_modules()) {
      const std::vector<Row>& rows = run.summary.rows(module.metric);
      if (std::any_of(rows.begin(), rows.end(), [](const Row& row) { return row.mean > 0; }))
        chart.stacked.push_back(means_at(chart.x, run.summary, module.metric, module.label));
    }
    part.add(draw({"scr-modules", runs.size() > 1 ? "SCR by module: " + run.label : "SCR by module",
                   "Each risk's own charge, stacked. The SCR allows for diversification between them."},
                  chart));
  }
}

std::string projection_caveat(const Folder& folder) {
  return folder.setting("nested.method").empty() ? std::string(shortcut_caveat) : "";
}

std::vector<Chapter> projection_chapters() {
  const Quantity amount{"Amount", Form::amount}, of_assets{"Share of assets", Form::percent};
  const Threshold zero{0, ""};
  return {
      {"Solvency", {ratio_topic(), breach_topic(), own_funds_topic()}, add_scr_modules},
      {"Check of the nested valuation", {}, add_nested_check},
      {"Rates and lapses",
       {{"rate_10y",
         "10-year interest rate",
         "What savers could earn elsewhere.",
         {"Rate a year", Form::percent}},
        {"crediting_rate",
         "Crediting rate",
         "What policies earn: the guarantee or the participation, whichever is higher.",
         {"Rate a year", Form::percent}},
        lapse_topic(),
        {"average_guarantee",
         "Average guarantee",
         "Weighted by cash value.",
         {"Rate a year", Form::percent}}},
       add_cohort_maps},
      {"Cash and balance sheet",
       {{"free_cash_flow",
         "Free cash flow",
         "Premiums, income and redemptions less payouts. Below zero, assets must be sold.",
         {"Amount a year", Form::amount},
         zero},
        {"liquidity_need",
         "Liquidity need",
         "All shortfalls of cash so far.",
         {"Share of opening assets", Form::percent},
         zero},
        {"equity_ratio_market", "Equity ratio at market value", "The economic balance sheet.", of_assets,
         zero},
        {"equity_ratio_book", "Equity ratio at book value", "The statutory balance sheet.", of_assets, zero},
        {"return_on_assets",
         "Return on assets",
         "Investment income less impairments.",
         {"Share of book assets", Form::percent},
         zero},
        {"fire_sale_cost", "Cost of fire sales",
         "What the whole sector has lost by selling into a falling market.", amount, zero}}}};
}

const SubjectRegistration projection_report("participating", "projection", projection_subject);

}  // namespace

const std::string_view shortcut_caveat =
    "Own funds, the SCR and the solvency ratio here rest on the published studies' shortcut, which prices no "
    "options and has no loss absorption. They are not market-consistent; “--nested” and “backbook value” "
    "give those that are.";

const Subject& projection_subject() {
  static const Subject subject{.name = "Projection",
                               .answer_metrics = {"breach", "solvency_ratio", "lapse_rate", "liquidity_need"},
                               .answers = projection_answers,
                               .finding = projection_finding,
                               .chapters = projection_chapters(),
                               .caveat = projection_caveat,
                               .units = units_of,
                               .tell = tell_reverse_stress,
                               .followed = followed_figures()};
  return subject;
}

}  // namespace backbook::report
