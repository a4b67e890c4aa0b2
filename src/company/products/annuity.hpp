// An annuity in payment, for life or for a term, that shares in the insurer's income.
#pragma once

#include "company/products/product.hpp"

namespace backbook::company {

struct Annuity : AnyProduct {
  static constexpr std::string_view
      name = "annuity",
      help = "A regular payment to those alive, which grows by participation above its technical rate.";
  static constexpr Traits traits{.lapses = false, .pays_surrenders = false};

  static void read_row(PolicyRow& row, ModelPoint& point) {
    point.annuity = row.needed("annuity", PolicyRow::amounts.without_low());
    row.read_annuity_frequency(point);
    row.read_guarantee(point);
    row.read_insured_age(point, true);
    point.sum_assured = 0;
    point.cash_value = row.given("cash_value", PolicyRow::amounts).value_or(0);
    if (row.is_sale()) point.first_premium = row.given("premium", PolicyRow::amounts).value_or(0);
    row.read_remaining_term(point, false);
    if (point.is_for_life || point.remaining > end_of_life - point.insured_age) {
      point.remaining = std::min(most_years, end_of_life - point.insured_age);
      point.last_part = 1;
    }
    point.guaranteed_years =
        static_cast<int>(row.given("guaranteed_years", Range::whole_years(0, most_years)).value_or(0));
    if (point.remaining < 1) {
      row.problem("insured_age",
                  "is 120 or more, and nobody is paid past that age; correct it or drop the row");
    } else if (point.guaranteed_years > point.remaining) {
      row.problem("guaranteed_years", "is longer than the annuity runs; give only the years still to run");
    } else if (point.is_for_life && !row.segment().has_mortality) {
      row.problem("annuity",
                  "is paid for life, but nobody dies; add the key `mortality`, or give a remaining_term");
    }
  }

  /// With i the technical rate, the amount in year t is the first one times G / (1 + i)^t. The reserve is
  /// that amount times a(t), the value at i of 1 a year from then on:
  ///   a(t) = early + (late + (1 - q) a(t + 1) + q certain(t + 1)) / (1 + i),
  /// with the two parts of the year's payments, and the value of the guaranteed payments that are left.
  static void project(const ModelPoint& point, const Basis& basis, PolicyYears years) {
    const double discount = 1 / (1 + point.guarantee);
    double for_life = 0, certain = 0;
    fill_years(years, {});
    for (int t = point.remaining; t > 0; --t) {
      const bool is_certain = years[t].outlasts_death = t <= point.guaranteed_years;
      const Deaths deaths = basis.deaths(t);
      const Timed<double> paid = basis.calendar.instalments(t).given(is_certain ? Deaths{} : deaths);
      for_life =
          paid.early() + discount * (paid.late() + (1 - deaths.rate) * for_life + deaths.rate * certain);
      certain = is_certain ? paid.early() + discount * (paid.late() + certain) : 0;
      years[t - 1].reserve.c = for_life;
      years[t - 1].reserve_after_death.c = certain;
    }
    Linear<double> amount = point.purchase
                                ? point.purchase->price.times(1 / (paid_before_entry(point) + for_life))
                                : Linear<double>{point.annuity};
    for (PolicyYear& year : years) {
      year.annuity = amount;
      year.reserve = amount.times(year.reserve.c);
      year.reserve_after_death = amount.times(year.reserve_after_death.c);
      amount = amount.times(discount);
    }
    if (point.entry_year > 0 && !point.purchase)
      years[0].premium =
          point.first_premium > 0 ? point.first_premium : years[0].reserve.a / (1 - basis.charge);
  }

  /// An annuity that a maturity buys enters the book at the next year-end. By then it has paid this share of
  /// a year's amount.
  static double paid_before_entry(const ModelPoint& point) {
    return std::floor((1 - point.anniversary + same_day) * point.frequency) / point.frequency;
  }
};

}  // namespace backbook::company
