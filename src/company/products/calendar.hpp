// The dates on which one policy pays and is paid, year by year.
#pragma once

#include "company/products/model_point.hpp"

namespace backbook::company {

/// The deaths of one year, or of the part of a year for which a policy runs.
struct Deaths {
  double rate = 0;
  double tilt = 0;  ///< How far a birthday moves them to the later months, from -1 to 1.

  /// Once the share s of that time has passed, 1 - rate s - bend s (1 - s) are alive. Without a birthday that
  /// has the mean of a constant force.
  [[nodiscard]] double bend() const { return rate * (rate / 2 + rate * rate / 4 - tilt); }
};

/// Amounts on fixed dates of one year, in a form that takes any rate of deaths.
struct DueDates {
  Timed<double> certain, by_rate, by_bend;

  [[nodiscard]] Timed<double> given(const Deaths& deaths) const {
    Timed<double> due = certain;
    due.add(deaths.rate, by_rate);
    due.add(deaths.bend(), by_bend);
    return due;
  }
};

/// Its years count from the point's entry, and the first is 1.
class Calendar {
 public:
  Calendar(const ModelPoint& point, Timing timing);

  /// The share of the year for which the policy runs.
  [[nodiscard]] double span(int year) const { return year == last_year_ ? last_part_ : 1; }
  /// The shares of the yearly premium or annuity that fall due to those alive, per policy as the year opens.
  [[nodiscard]] const DueDates& instalments(int year) const {
    static constexpr DueDates none;
    return year < final_year_ ? usual_instalments_ : year == final_year_ ? final_instalments_ : none;
  }
  /// Likewise the time that is lived, on which expenses fall.
  [[nodiscard]] const DueDates& time_lived(int year) const { return months_of(year).lived; }
  /// Likewise the deaths, each at the start of its month.
  [[nodiscard]] const DueDates& deaths(int year) const { return months_of(year).deaths; }

  /// The year's premium as an account takes it, had premiums not ended.
  [[nodiscard]] const Timed<double>& usual_instalments() const { return usual_instalments_.certain; }
  /// The nearest whole number of years for which they fall.
  [[nodiscard]] int years_of_instalments() const { return static_cast<int>(std::lround(in_all_)); }
  /// Their sum over all years, in yearly amounts.
  [[nodiscard]] double instalments_in_all() const { return in_all_; }

 private:
  struct Months {
    DueDates lived, deaths;
  };

  static Months months_within(double span);
  [[nodiscard]] const Months& months_of(int year) const {
    return span(year) < 1 ? last_months_ : *usual_months_;
  }

  int last_year_, final_year_ = 0;
  double last_part_, in_all_ = 0;
  DueDates usual_instalments_, final_instalments_;
  const Months* usual_months_;
  Months last_months_;
};

}  // namespace backbook::company
