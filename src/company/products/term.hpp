// Term assurance: a fixed sum on death within the term, for a level yearly premium.
#pragma once

#include "company/products/product.hpp"

namespace backbook::company {

struct Term : AnyProduct {
  static constexpr std::string_view name = "term",
                                    help = "Cover that pays only on death, and has no cash value or bonus.";
  static constexpr Traits traits{.earns = Earns::guarantee, .pays_surrenders = false};

  static void read_row(PolicyRow& row, ModelPoint& point) {
    const Range sums = PolicyRow::amounts.without_low();
    point.sum_assured = point.sum_assured > 0 ? row.given("sum_assured", sums).value_or(point.sum_assured)
                                              : row.needed("sum_assured", sums);
    row.read_premium(point, true);
    row.read_guarantee(point);
    row.read_insured_age(point, true);
    row.read_remaining_term(point, true);
    point.cash_value = row.given("cash_value", PolicyRow::amounts).value_or(0);
    if (!row.segment().has_mortality)
      row.problem("sum_assured", "is paid on death, but nobody dies; add the key `mortality`");
  }

  /// The reserve is at least 0, and else V(t) = early + (late + (1 - q) V(t + 1)) / (1 + i), with the two
  /// parts of the year's claims less its net premiums.
  static void project(const ModelPoint& point, const Basis& basis, PolicyYears years) {
    const Linear<double> sum = Linear<double>::fixed(point.sum_assured);
    fill_years(years, {.cover = sum, .on_death = sum});
    years[0].premium = point.first_premium;
    double value = 0;
    for (int t = point.remaining; t > 0; --t) {
      const Deaths deaths = basis.deaths(t);
      const Timed<double> premiums = basis.calendar.instalments(t).given(deaths).times((1 - basis.charge) *
                                                                                       point.premium),
                          claims = basis.calendar.deaths(t).given(deaths).times(point.sum_assured);
      // A claim is paid as its month ends.
      const double early_claims = basis.timing == Timing::year_end ? 0 : claims.early() - claims.total() / 12;
      value = early_claims - premiums.early() +
              (claims.total() - early_claims - premiums.late() + (1 - deaths.rate) * value) /
                  (1 + point.guarantee);
      years[t - 1].reserve.c = max(value, 0.0);
    }
  }
};

}  // namespace backbook::company
