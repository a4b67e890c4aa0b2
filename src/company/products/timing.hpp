// When in a year an amount falls, on doubles or on lanes.
#pragma once

namespace backbook::company {

enum class Timing { through_year, year_end };

/// The mean date of the twelve months' first days, and of their last, as shares of the year.
inline constexpr double mean_month_start = 11.0 / 24, mean_month_end = 13.0 / 24;

/// A year's amount, by when it falls: as the year opens, in equal parts as each month opens, or as it ends.
/// Any other date is a mix of the three.
template <class Number>
struct Timed {
  Number at_start = 0.0, monthly = 0.0, at_end = 0.0;

  /// The mix whose dates have the mean `date` and no variance. Interest and lapses are all but a parabola in
  /// the date, so it has the value of 1 paid then.
  static Timed on(double date) {
    constexpr double mean_bend = 143.0 / 864;  // Of date x (1 - date), over the months.
    const double spread = date * (1 - date) / mean_bend, late = date - mean_month_start * spread;
    return {1 - spread - late, spread, late};
  }

  [[nodiscard]] Number total() const { return at_start + monthly + at_end; }
  /// With its mean date kept, the amount is as good as these two parts at the year's two ends.
  [[nodiscard]] Number early() const { return at_start + (1 - mean_month_start) * monthly; }
  [[nodiscard]] Number late() const { return at_end + mean_month_start * monthly; }

  [[nodiscard]] Timed times(const Number& factor) const {
    return {factor * at_start, factor * monthly, factor * at_end};
  }
  template <class Weight, class Other>
  [[gnu::always_inline]] void add(const Weight& weight, const Timed<Other>& other) {
    at_start += weight * other.at_start;
    monthly += weight * other.monthly;
    at_end += weight * other.at_end;
  }
  template <class Path>
  [[nodiscard, gnu::always_inline]] Path weighted(const Timed<Path>& by) const {
    return at_start * by.at_start + monthly * by.monthly + at_end * by.at_end;
  }
};

/// The mean of (1 + rate)^date over the months' first days, by its series.
template <class Number>
[[gnu::always_inline]] inline Number mean_over_months(const Number& rate) {
  return 1.0 + rate * (mean_month_start - rate * (143.0 / 1728 - rate * (143.0 / 3456)));
}

}  // namespace backbook::company
