#include "company/products/calendar.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace backbook::company {
namespace {

/// For those alive at the date, in a year in which the policy runs for `span`.
void add_payment(DueDates& dates, double amount, double date, double span) {
  const Timed<double> when = Timed<double>::on(date);
  const double passed = std::min(date / span, 1.0);
  dates.certain.add(amount, when);
  dates.by_rate.add(-amount * passed, when);
  dates.by_bend.add(-amount * passed * (1 - passed), when);
}

/// The first `count` of a year's instalments.
DueDates instalments_from(double first, int frequency, int count, double span) {
  DueDates dates;
  for (int i = 0; i < count; ++i)
    add_payment(dates, 1.0 / frequency, std::min(first + static_cast<double>(i) / frequency, 1.0), span);
  return dates;
}

}  // namespace

Calendar::Months Calendar::months_within(double span) {
  Months months;
  for (int month = 0; month < 12 * span; ++month) {
    const double start = month / 12.0, end = std::min((month + 1) / 12.0, span), from = start / span,
                 to = end / span;
    add_payment(months.lived, end - start, start, span);
    months.deaths.by_rate.add(to - from, Timed<double>::on(start));
    months.deaths.by_bend.add(to * (1 - to) - from * (1 - from), Timed<double>::on(start));
  }
  return months;
}

Calendar::Calendar(const ModelPoint& point, Timing timing)
    : last_year_(point.remaining), last_part_(point.last_part) {
  static const Months through_year = months_within(1),
                      at_year_end{.lived = {.certain = {.at_end = 1}}, .deaths = {.by_rate = {.monthly = 1}}};
  usual_months_ = timing == Timing::through_year ? &through_year : &at_year_end;
  static const std::array<Months, 12> of_whole_months = [] {
    std::array<Months, 12> all;
    for (std::size_t count = 1; count < all.size(); ++count)
      all[count] = months_within(static_cast<double>(count) / 12);
    return all;
  }();
  if (last_part_ < 1) {
    const double months = 12 * last_part_, whole = std::round(months);
    last_months_ = std::abs(months - whole) < 1e-9 ? of_whole_months.at(static_cast<std::size_t>(whole))
                                                   : months_within(last_part_);
  }
  if (!point.pays_annuity() && point.premium == 0) return;

  // An annuity is paid in arrears, so it has no instalment on the first day, and one on the last.
  const bool in_arrears = point.pays_annuity();
  const int frequency = point.frequency;
  const double period = 1.0 / frequency,
               first_day = in_arrears || point.premium_received ? same_day : -same_day,
               end = in_arrears ? point.term() + same_day
                                : std::min(point.term(), point.premium_end) - same_day;
  const double first =
      std::max(point.anniversary - period * std::floor((point.anniversary - first_day) / period), 0.0);
  const int count = std::max(static_cast<int>(std::ceil((end - first) / period)), 0);
  in_all_ = static_cast<double>(count) / frequency;
  final_year_ = std::min((count + frequency - 1) / frequency, last_year_);
  usual_instalments_ = instalments_from(first, frequency, frequency, 1);
  if (count > 0)
    final_instalments_ = instalments_from(
        first, frequency, std::min(count - (final_year_ - 1) * frequency, frequency), span(final_year_));
}

}  // namespace backbook::company
