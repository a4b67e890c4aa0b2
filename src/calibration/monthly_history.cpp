#include "calibration/monthly_history.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace backbook::calibration {
namespace {

/// A weekly series that misses one figure for a holiday has a gap this long.
constexpr int longest_gap_in_days = 14;

std::chrono::year_month month_of(const Date& date) { return date.year() / date.month(); }

int days_from(const Date& from, const Date& to) {
  return static_cast<int>((std::chrono::sys_days(to) - std::chrono::sys_days(from)).count());
}

int days_left_in_month(const Date& date) { return days_from(date, month_of(date) / std::chrono::last); }

int median_gap(std::vector<int> gaps) {
  std::sort(gaps.begin(), gaps.end());
  return gaps[gaps.size() / 2];
}

bool is_daily_or_weekly(const std::vector<DatedRow>& rows) {
  std::vector<int> gaps;
  for (std::size_t i = 1; i < rows.size(); ++i) gaps.push_back(days_from(rows[i - 1].date, rows[i].date));
  return !gaps.empty() && median_gap(gaps) <= longest_gap_in_days;
}

DatedRow end_of_month(std::span<const DatedRow> days, const std::vector<Series>& series, Problems& problems) {
  DatedRow end = days.back();
  for (std::size_t i = 0; i < series.size(); ++i) {
    const DatedRow* last = nullptr;
    double growth = 1;
    for (const DatedRow& day : days) {
      if (std::isnan(day.values[i])) continue;
      last = &day;
      if (series[i].holds_returns) growth *= 1 + day.values[i];
    }
    if (last == nullptr || days_left_in_month(last->date) >= longest_gap_in_days) {
      problems.add(end.position, series[i].name,
                   fmt::format("has no figure in the last {} days of {}; add one, or cut the history there",
                               longest_gap_in_days, iso_text(end.date).substr(0, 7)));
    } else {
      end.values[i] = series[i].holds_returns ? growth - 1 : last->values[i];
    }
  }
  return end;
}

/// A level makes up for missing rows at its next figure, but a return does not.
void require_all_returns(const std::vector<DatedRow>& rows, const std::vector<Series>& series,
                         Problems& problems) {
  for (std::size_t i = 0; i < series.size(); ++i) {
    const DatedRow* last = nullptr;
    for (const DatedRow& row : rows) {
      if (!series[i].holds_returns || std::isnan(row.values[i])) continue;
      if (last != nullptr && days_from(last->date, row.date) > longest_gap_in_days)
        problems.add(row.position, series[i].name,
                     fmt::format("the return before this one is of {}; add those between, or give levels",
                                 iso_text(last->date)));
      last = &row;
    }
  }
}

MonthlyHistory month_ends(const std::vector<DatedRow>& rows, const std::vector<Series>& series) {
  MonthlyHistory history;
  history.remarks.push_back(
      fmt::format("These are each month's last figures among the table's {} rows.", rows.size()));
  Problems problems;
  require_all_returns(rows, series, problems);
  for (auto first = rows.begin(); first != rows.end();) {
    const auto end = std::find_if(
        first, rows.end(), [&](const DatedRow& row) { return month_of(row.date) != month_of(first->date); });
    if (end == rows.end() && days_left_in_month(rows.back().date) >= 7) {
      history.remarks.push_back(
          fmt::format("The last month is left out, as it ends early, on {}.", iso_text(rows.back().date)));
    } else {
      // A history may open on a holiday that is the last day of its month.
      Problems of_month;
      DatedRow row = end_of_month({first, end}, series, of_month);
      if (of_month.empty()) history.rows.push_back(std::move(row));
      if (first != rows.begin() || days_left_in_month(first->date) >= 7) problems.add(of_month);
    }
    first = end;
  }
  problems.throw_if_any();
  return history;
}

void require_all_figures(const std::vector<DatedRow>& rows, const std::vector<Series>& series) {
  Problems problems;
  for (const DatedRow& row : rows) {
    for (std::size_t i = 0; i < series.size(); ++i) {
      if (std::isnan(row.values[i]))
        problems.add(
            row.position, series[i].name,
            "has no figure, and no other row of its month has one; add it, or cut the history there");
    }
  }
  problems.throw_if_any();
}

/// The whole number of months from each row to the next, which must be the same throughout.
int months_between(const std::vector<DatedRow>& rows) {
  std::vector<int> gaps;
  for (std::size_t i = 1; i < rows.size(); ++i)
    gaps.push_back(static_cast<int>((month_of(rows[i].date) - month_of(rows[i - 1].date)).count()));
  const int usual = std::max(median_gap(gaps), 1);
  Problems problems;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    if (gaps[i] == usual) continue;
    problems.add(rows[i + 1].position, "date",
                 fmt::format("{} is {} calendar months after {}; give one row every {}, with none missing",
                             iso_text(rows[i + 1].date), gaps[i], iso_text(rows[i].date),
                             usual == 1 ? "month" : fmt::format("{} months", usual)));
  }
  problems.throw_if_any();
  return usual;
}

}  // namespace

MonthlyHistory read_monthly_history(TableReader& table, const std::vector<Series>& series,
                                    std::size_t fewest) {
  const Position source{table.position().file};
  std::vector<DatedColumn> columns;
  columns.reserve(series.size());
  for (const Series& one : series) columns.push_back({one.column, one.range, true});
  MonthlyHistory history{read_dated_rows(table, columns, fewest)};
  if (is_daily_or_weekly(history.rows)) {
    history = month_ends(history.rows, series);
    if (history.rows.size() < fewest) {
      throw InputError(
          source, "",
          fmt::format("too little data: {} month-ends; give at least {}", history.rows.size(), fewest));
    }
  }
  require_all_figures(history.rows, series);
  history.months_apart = months_between(history.rows);
  return history;
}

}  // namespace backbook::calibration
