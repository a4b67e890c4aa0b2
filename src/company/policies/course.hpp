// How a year goes for one group on a path, and what the group is paid in it. On doubles or on lanes.
#pragma once

#include "company/products/timing.hpp"

namespace backbook::company {

/// What the year is like for all groups.
template <class Number>
struct YearTerms {
  Timing timing = Timing::year_end;
  /// The opening one-year rate, at which a payment is carried to the year-end; or 0 if none is.
  Number short_rate = 0.0;
  Timed<double> prices{1, 1, 1};  ///< Over those that schedules assume.

  /// When those who surrender leave, on average.
  [[nodiscard]] double date_of_surrenders() const { return timing == Timing::year_end ? 0 : mean_month_end; }
  /// The share of the year that the opening policies stay for.
  [[nodiscard, gnu::always_inline]] Number share_staying(const Number& lapse_rate) const {
    return 1.0 - (1 - date_of_surrenders()) * lapse_rate;
  }
};

/// Lapses have a constant force, and as a month ends they come after its deaths.
template <class Number>
struct Course {
  Timed<Number> in_force;    ///< L, the share that has not lapsed.
  Timed<Number> interest;    ///< L times the interest up to the year-end.
  Number surrendered = 0.0;  ///< The share that lapses, times what it gets of its cash value.
  Number annuitising = 0.0;  ///< The share of maturing policies that takes an annuity.

  Course() = default;
  [[gnu::always_inline]] Course(const YearTerms<Number>& terms, const Number& opening,
                                const Number& lapse_rate, const Number& payout,
                                const Number& share_annuitised)
      : surrendered(opening * lapse_rate * payout), annuitising(share_annuitised) {
    const Number closing = opening * (1.0 - lapse_rate), &rate = terms.short_rate;
    if (terms.timing == Timing::year_end) {
      in_force = {closing, closing, closing};
      return;
    }
    in_force = {opening, opening * mean_over_months(-lapse_rate), closing};
    const Number with_interest = (1.0 + rate) * mean_over_months((1.0 - lapse_rate) / (1.0 + rate) - 1.0);
    interest = {opening * rate, opening * with_interest - in_force.monthly, 0.0};
  }
};

/// A year's payments at their own amounts, and the interest on them up to the year-end.
template <class Number>
struct CashFlow {
  Number premiums = 0.0, surrenders = 0.0, deaths = 0.0, on_survival = 0.0, expenses = 0.0, interest = 0.0;

  /// Benefits and expenses less premiums, as at the year-end.
  [[nodiscard, gnu::always_inline]] Number net() const {
    return surrenders + deaths + on_survival + expenses + interest - premiums;
  }
};

}  // namespace backbook::company
