#include "report/cohort_map.hpp"

#include <fmt/format.h>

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
  const std::vector<double> years = thinned(std::vector(lapses.years.begin(), lapses.years.end()), side);
  HeatMap map{.column_title = "Year", .row_title = "Cohort", .value = {"Mean lapse rate", Form::percent}};
  for (const double year : years) map.columns.push_back(shown(year, Form::year));
  for (const std::string& cohort : thinned(lapses.cohorts, side)) {
    const std::map<double, double>& rates = lapses.by_cohort_and_year.at(cohort);
    Track& row = map.rows.emplace_back(Track{cohort});
    for (const double year : years)
      row.values.push_back(rates.contains(year) ? rates.at(year) : not_applicable);
  }
  std::string caption = "Who leaves, and when. A blank means that the cohort is not in force.";
  if (map.rows.size() < lapses.cohorts.size() || years.size() < lapses.years.size()) {
    caption +=
        fmt::format(" An even selection: {} of {} cohorts and {} of {} years.", map.rows.size(),
                    grouped(static_cast<double>(lapses.cohorts.size())), years.size(), lapses.years.size());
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
