#include "company/projection/overview.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace backbook::company {

Display year_by_year(const Results& results, int years) {
  const auto reported = [&](double level) {
    return std::count(results.percentile_levels.begin(), results.percentile_levels.end(), level) > 0;
  };
  const bool medians = reported(50), ranges = reported(5) && reported(95);
  Display display{
      medians ? "Medians over the paths" : "Means over the paths",
      {"Year", "10y rate", "Lapses", "Equity, market", "Equity, book", "Solvency", "5% to 95%", "Breach"},
      {},
      "Equity is over assets. Breach is the chance of having been below the SCR by then.",
      0};
  // A long run shows its first ten years, then every fifth.
  for (int year = 0; year <= years; ++year) {
    if (year > 10 && year % 5 != 0 && year != years) continue;
    const auto centre = [&](std::string_view metric) {
      return medians ? results.percentile(metric, year, 50) : results.mean(metric, year);
    };
    const auto solvency_at = [&](double level) {
      return percent(results.percentile("solvency_ratio", year, level), 0);
    };
    display.rows.push_back({std::to_string(year), percent(centre("rate_10y"), 2),
                            percent(centre("lapse_rate")), percent(centre("equity_ratio_market")),
                            percent(centre("equity_ratio_book")), percent(centre("solvency_ratio"), 0),
                            ranges ? fmt::format("{} to {:>4}", solvency_at(5), solvency_at(95)) : "-",
                            percent(results.mean("breach", year))});
  }
  return display;
}

std::vector<std::string> notes_on_projection(const Results& results, int years) {
  std::vector<std::string> notes;
  for (int year = 1; year <= years; ++year) {
    if (results.mean("participation_rate", year) <= 0.25) continue;
    notes.push_back(
        fmt::format("the mean participation rate passes 25% in year {}, as the income on all assets goes to "
                    "few policies, and figures from then on mean little; shorten --years, or value a run-off "
                    "with `backbook value`",
                    year));
    break;
  }
  return notes;
}

}  // namespace backbook::company
