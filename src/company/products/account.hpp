// The cash value of a savings or unit-linked policy, year by year.
#pragma once

#include "company/products/product.hpp"

namespace backbook::company {

/// A year's saved premiums P count as paid in two parts, e as the year opens and P - e as it ends, so that
/// each earns for its own part of the year. An opening cash value V then grows to (V + e) G + P A - e H.
class Account {
 public:
  Account(const ModelPoint& point, const Basis& basis)
      : point_(point),
        basis_(basis),
        saved_((1 - basis.charge) * point.premium),
        usual_early_(saved_ * basis.calendar.usual_instalments().early()),
        value_{point.cash_value + usual_early_, saved_, 0, -usual_early_} {}

  /// At the year-end that it has reached. After its maturity, as if it had been kept until the year's end.
  [[nodiscard]] const Linear<double>& value() const { return value_; }
  [[nodiscard]] PolicyYear at_entry() const {
    return {.reserve = value_, .cover = value_, .premium = point_.first_premium};
  }

  /// Takes the next year, in which a death or a maturity pays the cash value.
  void pass(int year, PolicyYear& due) {
    const Timed<double>& instalments = basis_.calendar.instalments(year).certain;
    const double early = saved_ * instalments.early(), late = saved_ * instalments.late();
    // In the year in which premiums end, G, A and H hold too much of them or too little. No path tells what
    // that difference earns within the year, so it earns the guarantee.
    const bool takes_premiums = year <= basis_.premium_years;
    const double growth = 1 + (point_.takes_new_guarantee ? 0 : point_.guarantee),
                 unpaid = takes_premiums ? usual_early_ - early : 0;
    if (!takes_premiums) value_.d += early;
    const Linear<double> held = value_;
    value_.d += takes_premiums ? late - (saved_ - usual_early_) - unpaid * growth : late / growth;
    due = {.reserve = value_,
           .cover = value_,
           .on_death = held.plus(-unpaid),
           .account = held.plus(-unpaid),
           .premium_early = point_.premium * instalments.early(),
           .premium_late = point_.premium * instalments.late()};
    if (year < point_.remaining) return;
    due.reserve = {};
    due.account = held;
    due.on_survival = held.plus(late - unpaid);
    due.paid_early = -unpaid - (1 - point_.last_part) * (late - unpaid);
  }

 private:
  const ModelPoint& point_;
  const Basis& basis_;
  double saved_, usual_early_;
  Linear<double> value_;
};

}  // namespace backbook::company
