// A savings policy with a guaranteed rate and participation (Kubitza, Berdin and Gründl 2019, section 2.1).
#pragma once

#include "company/products/product.hpp"
#include "numerics/scalar_math.hpp"

namespace backbook::company {

struct Savings {
  static constexpr std::string_view
      name = "savings",
      help = "A cash value that earns the larger of its guarantee and the participation rate.";

  static Savings read(Section& /*keys*/) { return {}; }

  static Linear<double> cash_value(const ModelPoint& point, const CommonTerms& terms) {
    return {point.cash_value, (1 - terms.charge) * point.premium};
  }

  /// `years` has an entry for the year-end of entry and for each one up to maturity.
  static void project(const ModelPoint& point, const CommonTerms& terms, std::vector<PolicyYear>& years) {
    const Linear<double> value = cash_value(point, terms);
    years[0] = {.premium = point.premium, .cash_value = value};
    double guaranteed = value.a;
    for (int t = 1; t <= point.remaining; ++t) {
      guaranteed *= 1 + point.guarantee;
      const double least = point.sum_assured > guaranteed ? point.sum_assured : 0;
      years[t] = t < point.remaining ? PolicyYear{value, least, {}, point.premium, value}
                                     : PolicyYear{value, least, value};
      guaranteed += value.b;
    }
  }

  template <class Number>
  static Number credited_rate(const Number& guarantee, const Number& participation_rate) {
    return max(guarantee, participation_rate);
  }
};

}  // namespace backbook::company
