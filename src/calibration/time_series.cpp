#include "calibration/time_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "statistics/moments.hpp"

namespace backbook::calibration {
namespace {

/// Statistical offices date a monthly series as 2015-12 or 2015M12. That stands for the month's first day.
std::optional<Date> date_or_month(TableReader& table, Column column) {
  const std::string_view text = table.text(column);
  if (text.size() == 7 && std::string_view("-/M").find(text[4]) != std::string_view::npos) {
    if (const auto first = parse_iso_date(fmt::format("{}-{}-01", text.substr(0, 4), text.substr(5))))
      return first;
  }
  return table.date(column);
}

/// How central banks and data vendors mark a day without a figure.
bool is_holiday_mark(std::string_view text) {
  return text.find_first_not_of(".-:") == std::string_view::npos ||
         is_among(name_key(text), "na n/a n.a. #n/a nan nd nc null \u2013 bankholiday holiday");
}

}  // namespace

std::vector<DatedRow> read_dated_rows(TableReader& table, const std::vector<DatedColumn>& columns,
                                      std::size_t fewest) {
  const Position source{table.position().file};
  const Column dates = table.column("date");
  std::vector<DatedRow> rows;
  while (table.next()) {
    DatedRow& row =
        rows.emplace_back(DatedRow{date_or_month(table, dates).value_or(Date{}), table.position()});
    for (const DatedColumn& wanted : columns) {
      row.values.push_back(wanted.may_lack && is_holiday_mark(table.text(wanted.column))
                               ? std::numeric_limits<double>::quiet_NaN()
                               : table.number(wanted.column, wanted.range));
    }
  }
  table.finish();
  std::stable_sort(rows.begin(), rows.end(),
                   [](const DatedRow& a, const DatedRow& b) { return a.date < b.date; });
  Problems problems;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i].date != rows[i - 1].date) continue;
    problems.add(rows[i].position, "date",
                 fmt::format("{} is in row {} too; give each date once", iso_text(rows[i].date),
                             rows[i - 1].position.line));
  }
  if (rows.size() < fewest)
    problems.add(source, "", fmt::format("too little data: {} rows; give at least {}", rows.size(), fewest));
  problems.throw_if_any();
  return rows;
}

Line Line::through(const std::vector<double>& x, const std::vector<double>& y) {
  Moments of_x, of_y;
  for (std::size_t i = 0; i < x.size(); ++i) {
    of_x.add(x[i]);
    of_y.add(y[i]);
  }
  double products = 0;
  for (std::size_t i = 0; i < x.size(); ++i) products += (x[i] - of_x.mean) * (y[i] - of_y.mean);
  const double slope = of_x.squares > 0 ? products / of_x.squares : 0;
  return {of_y.mean - slope * of_x.mean, slope, of_x.squares};
}

}  // namespace backbook::calibration
