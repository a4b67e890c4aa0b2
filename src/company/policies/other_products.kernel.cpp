// What the book does for annuities, units and the annuity option, which a book of plain savings passes over.
#include "company/policies/book.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

void Book::note_surrendered_units(int year, const Lane& with_interest) {
  totals.lapsed_units = totals.unit_linked_payments = 0.0;
  for (const Cohort& cohort : cohorts) {
    if (cohort.earns != Earns::fund) continue;
    const Lane leaving = lapse_rate(cohort, year) * cohort.cash_values;
    totals.lapsed_units += leaving;
    totals.unit_linked_payments += with_interest * payout(cohort) * leaving;
  }
}

/// The rest of step 4 pays every maturity in full, so what buys an annuity is taken back here.
[[gnu::flatten, gnu::noinline]] std::vector<Cohort> Book::pay_other_benefits(int year, const Lane& rate_10y,
                                                                             double price_level,
                                                                             Ledger<Lane>& ledger) {
  std::vector<Cohort> bought;
  totals.annuitised = totals.unit_linked_premiums = totals.other_payments = 0.0;
  for (const Cohort& cohort : cohorts) {
    const Segment& segment = plan_->segments[cohort.segment];
    const bool is_split_off = splits_payments && !segment.is_with_profits();
    // A schedule is slow to fetch, and most have nothing of this.
    if (cohort.earns != Earns::fund && !is_split_off && segment.annuity_option() == nullptr) continue;
    cohort.schedule.in(year, [&](const auto& due) {
      if (cohort.earns == Earns::fund) totals.unit_linked_premiums += cohort.premiums(due);
      if (is_split_off) {
        (cohort.earns == Earns::fund ? totals.unit_linked_payments : totals.other_payments) +=
            cohort.in_force * (due.net_payments(cohort.growth, price_level) + due.premiums) -
            cohort.premiums(due);
      }
      if (due.bought.empty()) return;
      const Lane buying = cohort.in_force * share_annuitised(cohort, rate_10y);
      totals.annuitised += buying * due.maturing_cash_values(cohort.growth);
      if (tracks_guarantees_)
        totals.guaranteed_payments -= buying * due.maturing_cash_values(cohort.guaranteed);
      Cohort& annuity = bought.emplace_back();
      fill(annuity, plan_->groups[due.bought[0].group], cohort.guarantee, 0.0);
      annuity.schedule = due.bought.data();
      annuity.remaining = due.bought[0].last_year() - year;
      annuity.in_force = buying;
      annuity.growth = cohort.growth;
      annuity.guaranteed = cohort.guaranteed;
    });
  }
  ledger.post(postings::maturities, -totals.annuitised);
  return bought;
}

void Book::keep_within_boundaries() {
  for (Cohort& cohort : cohorts)
    cohort.takes_premiums = cohort.takes_premiums && !cohort.group->ends_at_boundary;
}

void Book::revalue_units(std::span<const Lane> factors) {
  for (Cohort& cohort : cohorts) {
    if (cohort.earns != Earns::fund) continue;
    cohort.growth.earn(factors[cohort.segment] - 1.0);
    cohort.guaranteed = cohort.growth;
  }
}

Lane Book::next_unit_linked_expenses(int year) const {
  Lane expenses = 0.0;
  for (const Cohort& cohort : cohorts) {
    if (cohort.earns == Earns::fund)
      cohort.schedule.in(year + 1, [&](const auto& due) { expenses += cohort.in_force * due.expenses; });
  }
  return expenses;
}

}  // namespace backbook::company::inline BACKBOOK_ISA
