// An annuity in payment, for life or for a term, that shares in the insurer's income.
#pragma once

#include "company/products/product.hpp"

namespace backbook::company {

struct Annuity : AnyProduct {
  static constexpr std::string_view
      name = "annuity",
      help = "A yearly payment to those alive, which grows by participation above its technical rate.";
  static constexpr Traits traits{.lapses = false, .pays_surrenders = false};

  static void read_row(PolicyRow& row, ModelPoint& point) {
    point.annuity = row.needed("annuity", PolicyRow::amounts.without_low());
    row.read_guarantee(point);
    row.read_insured_age(point, true);
    point.sum_assured = 0;
    point.cash_value = row.given("cash_value", PolicyRow::amounts).value_or(0);
    if (row.is_sale()) point.first_premium = row.given("premium", PolicyRow::amounts).value_or(0);
    row.read_remaining_term(point, false);
    point.remaining =
        std::min(point.is_for_life ? most_years : point.remaining, end_of_life - point.insured_age);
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
  ///   a(t) = (1 - q) (1 + a(t + 1)) / (1 + i) + q certain(t),
  /// where certain(t) is the value of the guaranteed payments that are left.
  static void project(const ModelPoint& point, const Basis& basis, std::vector<PolicyYear>& years) {
    const double discount = 1 / (1 + point.guarantee);
    double for_life = 0, certain = 0;
    fill_years(years, {});
    for (int t = point.remaining; t > 0; --t) {
      years[t].outlasts_death = t <= point.guaranteed_years;
      const double q = basis.death_rates[t - 1];
      certain = years[t].outlasts_death ? discount * (1 + certain) : 0;
      for_life = (1 - q) * discount * (1 + for_life) + q * certain;
      years[t - 1].reserve.c = for_life;
      years[t - 1].reserve_after_death.c = certain;
    }
    Linear<double> amount =
        point.purchase ? point.purchase->price.times(1 / for_life) : Linear<double>{point.annuity};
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
};

}  // namespace backbook::company
