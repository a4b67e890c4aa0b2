#include "company/valuation/book_change.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

Lane BookChange::apply(Company& company) const {
  Book& book = company.book;
  book.lapse_shock = shock_.lapse;
  book.shocks_options = shock_.reaches_options;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const auto& [whole, part] = parts_[i];
    const bool is_last = i + 1 == parts_.size() || parts_[i + 1].first != whole;
    Cohort& cohort = is_last ? book.cohorts[whole] : book.cohorts.emplace_back(book.cohorts[whole]);
    cohort.schedule = part.schedule;
    cohort.remaining = part.remaining;
    const double stopping = company.plan->segments[cohort.segment].mass_lapse;
    cohort.in_force = select(part.present, cohort.in_force, 0.0);
    if (part.share != Share::all) cohort.in_force *= part.share == Share::paid_up ? stopping : 1 - stopping;
    if (part.share == Share::paid_up || shock_.life.paid_up)
      cohort.last_premium_year = std::min(cohort.last_premium_year, company.year);
    if (cohort.lapses) cohort.shocked = part.shocked;
  }
  book.close(company.year);
  company.costs.apply(company.plan->settings, shock_.life);
  const Lane units = book.totals.units;
  Lane paid = 0.0;
  if (shock_.leaves_at_once) {
    paid = book.leave_at_once();
    book.close(company.year);
  }
  company.sum_liabilities();
  return paid - (units - book.totals.units);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
