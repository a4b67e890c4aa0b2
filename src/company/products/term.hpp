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
    point.first_premium = point.premium = row.needed("premium", PolicyRow::amounts);
    row.read_guarantee(point);
    row.read_insured_age(point, true);
    row.read_remaining_term(point, true);
    point.cash_value = row.given("cash_value", PolicyRow::amounts).value_or(0);
    if (!row.segment().has_mortality)
      row.problem("sum_assured", "is paid on death, but nobody dies; add the key `mortality`");
  }

  /// The reserve is at least 0, and else V(t) = (q S + (1 - q) (V(t + 1) - net premium)) / (1 + i).
  static void project(const ModelPoint& point, const Basis& basis, std::vector<PolicyYear>& years) {
    fill_years(years, {.on_death = Linear<double>::fixed(point.sum_assured), .premium = point.premium});
    years.back().premium = 0;
    double value = 0;
    for (int t = point.remaining; t > 0; --t) {
      const double q = basis.death_rates[t - 1];
      value = (q * point.sum_assured + (1 - q) * (value - (1 - basis.charge) * years[t].premium)) /
              (1 + point.guarantee);
      years[t - 1].reserve.c = max(value, 0.0);
    }
  }
};

}  // namespace backbook::company
