#include "market/paths/time_axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "market/headings.hpp"

namespace backbook {
namespace {

constexpr double earliest_calendar_year = 1900;
/// In steps. Twelfths of a year are often rounded to 0.08, 0.17 and so on.
constexpr double rounding_of_times = 0.15;

bool is_whole_time(double time) { return time == std::floor(time); }

/// The table's distinct times. A long table is left as soon as it has shown plain counts of steps.
std::set<double> survey_times(PathLayout& layout, bool needs_earliest) {
  constexpr std::size_t enough_rows = 1000, most_times = 60'000;
  std::set<double> found;
  if (layout.shape == PathLayout::Shape::paths) {
    for (const auto& column : layout.numbered) {
      if (TimeAxis::times.holds(column.second)) found.insert(column.second);
    }
    return found;
  }
  if (!layout.times) return {1};
  bool are_whole = true;
  for (std::size_t rows = 1; found.size() < most_times && layout.table.next(); ++rows) {
    const std::optional<double> time = layout.table.number_as_written(*layout.times);
    if (!time || !TimeAxis::times.holds(*time)) continue;
    found.insert(*time);
    are_whole = are_whole && is_whole_time(*time);
    if (rows >= enough_rows && are_whole && !needs_earliest && found.contains(1) && found.contains(2)) break;
  }
  return found;
}

}  // namespace

TimeAxis::TimeAxis(PathLayout layout, const PathSource& source, const PathRequest& request)
    : header_(layout.table.position()) {
  const std::set<double> found = survey_times(layout, source.first_step.has_value());
  if (found.empty()) return;
  const double first = *found.begin();
  if (!std::ranges::all_of(found, is_whole_time)) {
    take_fractions(found, layout, source);
  } else if (first > earliest_calendar_year && !layout.by_month) {
    take_calendar_years(first, source, request);
  } else {
    take_counts(found, layout, source, request);
  }
  if (source.first_step) origin_ = std::round(first * scale_) - *source.first_step * stride_;
  if (source.steps_per_year && (scale_ > 1 || first > earliest_calendar_year) &&
      static_cast<std::size_t>(*source.steps_per_year) != per_year_) {
    throw source.wrong_option("steps_per_year",
                              fmt::format("the file's times show {} in a year; remove it", per_year_));
  }
}

/// Times in years, such as 0.25, 0.5 and 0.75.
void TimeAxis::take_fractions(const std::set<double>& found, const PathLayout& layout,
                              const PathSource& source) {
  per_year_ = 1 + std::distance(found.upper_bound(0), found.lower_bound(1));
  scale_ = static_cast<double>(per_year_);
  const bool can_be_years = !layout.by_month && per_year_ > 1 && per_year_ <= 366;
  const auto stray = std::ranges::find_if(
      found, [&](double time) { return can_be_years ? !step_of(time) : !is_whole_time(time); });
  if (stray == found.end()) return;
  const bool may_lack_header = source.rows && !layout.paths && !layout.times;
  throw InputError(
      header_, "",
      fmt::format(
          "the time {} is neither a whole step nor one of equal parts of a year that count from 0; "
          "count the steps 1, 2, 3 and so on, and set market.scenario_steps_per_year{}",
          *stray,
          may_lack_header ? ", or " + source.how_to_set("header_rows", "0 if the file has no header") : ""));
}

/// A calendar year stands for its end, and so is a year of the projection only if that starts at a year-end.
void TimeAxis::take_calendar_years(double first, const PathSource& source, const PathRequest& request) {
  if (source.first_step) return;
  const std::optional<Date>& today = request.valuation_date;
  if (today) origin_ = static_cast<int>(today->year());
  const bool at_year_end = today && today->month() == std::chrono::December;
  if (at_year_end && (first == origin_ || first == origin_ + 1)) return;
  throw InputError(
      header_, "",
      fmt::format(
          "the times are calendar years from {}, {}; {}", first,
          today ? fmt::format("which {} assets.valuation_date, {}",
                              at_year_end ? "do not start at" : "do not end on the day of", iso_text(*today))
                : "and assets.valuation_date is not given",
          source.how_to_set("first_step", fmt::format("1 if {} is year 1, or to 0 if it is year 0", first))));
}

/// Counts of years, months or other steps. A file may hold only every so many, as in the months 12, 24, 36.
void TimeAxis::take_counts(const std::set<double>& found, const PathLayout& layout, const PathSource& source,
                           const PathRequest& request) {
  const std::optional<int> stated = source.steps_per_year ? source.steps_per_year : request.steps_per_year;
  const std::string remedy = fmt::format("set market.scenario_steps_per_year, or {} for this file alone,",
                                         tabular::option_name(source.table, "steps_per_year"));
  is_stated_ = stated.has_value();
  knows_length_ = stated || layout.by_month;
  if (!knows_length_ && heading_has(layout.time_heading,
                                    "m mo mth month months monat monate mois q qtr quarter quarters quartal "
                                    "trimestre w week weeks woche")) {
    throw InputError(header_, in_quotes(layout.time_heading),
                     fmt::format("by this heading the times are not years; {} to 12 for months, 4 for "
                                 "quarters, or 1 if they are years",
                                 remedy));
  }
  const double start = source.first_step ? *found.begin() : 0;
  int stride = 0;
  for (const double time : found) stride = std::gcd(stride, static_cast<int>(time - start));
  stride = std::max(stride, 1);
  const int in_a_year = layout.by_month && stride > 1 ? 12 : stated.value_or(layout.by_month ? 12 : 1);
  if (in_a_year % stride != 0) {
    throw InputError(
        header_, "",
        fmt::format("the times go in steps of {}, which do not meet every year-end; {}", stride,
                    layout.by_month
                        ? "add the months that do"
                        : fmt::format("{} to 12 if they count months, or add the years between", remedy)));
  }
  stride_ = stride;
  per_year_ = in_a_year / stride;
}

std::optional<std::size_t> TimeAxis::step_of(double time) const {
  const double exact = (time * scale_ - origin_) / stride_, step = std::round(exact);
  if (step < 0 || std::abs(exact - step) > (scale_ > 1 ? rounding_of_times : 0)) return std::nullopt;
  return static_cast<std::size_t>(step);
}

std::string_view TimeAxis::step_name() const {
  return per_year_ == 1 ? "year" : per_year_ == 12 ? "month" : "step";
}

}  // namespace backbook
