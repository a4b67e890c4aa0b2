#include "company/report/cohort_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace backbook::report {
namespace {

/// Shared among the runs, which keeps the file small.
constexpr double most_cohort_cells = 3600;

struct CohortLapses {
  std::vector<std::string> cohorts;  ///< In the file's order.
  std::map<std::string, std::map<double, double>> by_cohort_and_year;
  std::set<double> years;
};

CohortLapses read_cohort_lapses(const std::filesystem::path& file) {
  StatisticReader reader(file, {"cohort"});
  TableReader& table = reader.table;
  const Column cohort = table.column("cohort"), year = table.column("year"), mean = table.column("mean");
  CohortLapses lapses;
  while (table.next()) {
    if (reader.metric() != "lapse_rate") continue;
    const auto [entry, fresh] = lapses.by_cohort_and_year.try_emplace(text_cell(table, cohort));
    if (fresh) lapses.cohorts.push_back(entry->first);
    const double when = table.number(year, Range::years(0, most_years));
    entry->second[when] = number_cell(table, mean);
    lapses.years.insert(when);
  }
  table.finish();
  return lapses;
}

Chart cohort_map(const Run& run, std::size_t maps) {
  const CohortLapses lapses = read_cohort_lapses(run.folder->path / "cohorts.csv");
  const auto side = static_cast<std::size_t>(std::sqrt(most_cohort_cells / static_cast<double>(maps)));
  const std::vector<double> years(lapses.years.begin(), lapses.years.end());
  const std::size_t years_a_cell = (years.size() + side - 1) / side,
                    cohorts_a_cell = (lapses.cohorts.size() + side - 1) / side;
  HeatMap map{.column_title = "Year", .row_title = "Cohort", .value = {"Mean lapse rate", Form::percent}};
  for (std::size_t i = 0; i < years.size(); i += years_a_cell)
    map.columns.push_back(shown(years[i], Form::year));
  for (std::size_t i = 0; i < lapses.cohorts.size(); ++i) {
    if (i % cohorts_a_cell == 0)
      map.rows.push_back({lapses.cohorts[i], std::vector(map.columns.size(), not_applicable)});
    for (const auto& [year, rate] : lapses.by_cohort_and_year.at(lapses.cohorts[i])) {
      const auto place =
          static_cast<std::size_t>(std::lower_bound(years.begin(), years.end(), year) - years.begin());
      double& cell = map.rows.back().values[place / years_a_cell];
      cell = std::fmax(cell, rate);
    }
  }
  std::string caption = "Who leaves, and when. A blank means that the cohort is not in force.";
  if (years_a_cell * cohorts_a_cell > 1) {
    caption += fmt::format(
        " A cell shows the highest rate in a block of {} by {} (cohorts by years), and is named after the "
        "block's first.",
        cohorts_a_cell, years_a_cell);
  }
  return draw({"cohort-lapses", maps > 1 ? "Lapses by cohort: " + run.label : "Lapses by cohort", caption},
              map);
}

}  // namespace

void add_cohort_maps(Runs runs, Part& part) {
  for (const Run& run : runs) {
    if (run.folder->has("cohorts.csv") && run.folder->entry("command") != "compare")
      part.add(cohort_map(run, runs.size()));
  }
}

}  // namespace backbook::report
