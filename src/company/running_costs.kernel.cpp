#include "company/company.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// A book of given cash flows alone has no policies, and bears the overheads in full.
Lane overheads_due(RunningCosts& costs, const Company& company) {
  if (!costs.policies_at_valuation) return costs.overheads;
  costs.share_left = ratio(company.book.totals.policy_years, *costs.policies_at_valuation,
                           company.plan->has_product<CashFlows>() ? 1.0 : 0.0);
  return costs.overheads *
         (costs.share_left + costs.fixed_share * (costs.unstressed_share_left - costs.share_left));
}

/// The best estimate has the expenses of servicing the obligations (Art. 31), so a valuation leaves those on
/// the shareholders' assets to them.
Lane share_backing_provisions(const Company& company) {
  const auto& last = company.last;
  return clamp(ratio(last.provisions - last.units, last.assets_book - last.units, 1.0), 0.0, 1.0);
}

/// Overheads go by the time for which policies are in force, and investment expenses by their book reserves
/// other than units. Where there are none, the cohorts share alike.
void share_out(const Company& company, const Lane& overheads, const Lane& on_investments,
               std::vector<Lane>& by_segment) {
  const std::vector<Cohort>& cohorts = company.book.cohorts;
  const auto reserves_of = [](const Cohort& cohort) {
    return cohort.earns == Earns::fund ? Lane(0.0) : cohort.cash_values;
  };
  Lane policies = 0.0, reserves = 0.0;
  for (const Cohort& cohort : cohorts) {
    policies += company.book.policy_years(cohort, company.year);
    reserves += reserves_of(cohort);
  }
  const Lane per_policy = ratio(overheads, policies, 0.0), per_reserve = ratio(on_investments, reserves, 0.0),
             alike = (overheads - per_policy * policies + on_investments - per_reserve * reserves) /
                     std::max(static_cast<double>(cohorts.size()), 1.0);
  by_segment.assign(company.plan->segments.size(), 0.0);
  for (const Cohort& cohort : cohorts)
    by_segment[cohort.segment] += per_policy * company.book.policy_years(cohort, company.year) +
                                  per_reserve * reserves_of(cohort) + alike;
}

}  // namespace

void RunningCosts::pay(Company& company, const Lane& invested) {
  RunningCosts& costs = company.costs;
  costs.on_investments = costs.investment_share * max(invested, 0.0);
  const YearTerms<Lane>& terms = company.book.terms;
  const double to_year_end = terms.timing == Timing::year_end ? 0 : 1 - mean_month_start;
  const Lane overheads = overheads_due(costs, company) *
                         std::pow(costs.inflation(company.plan->settings), -to_year_end),
             interest = overheads * (to_year_end * terms.short_rate),
             on_investments = costs.policies_at_valuation
                                  ? costs.on_investments * share_backing_provisions(company)
                                  : costs.on_investments;
  company.ledger.post(postings::overheads, overheads);
  if (to_year_end > 0) company.ledger.post(postings::interest_on_payments, interest);
  company.ledger.post(postings::investment_expenses, on_investments);
  Lane for_treaty = 0.0;
  if (costs.policies_at_valuation && company.plan->settings.solvency.treaty) {
    for_treaty = company.plan->settings.rules.get<Reinsurance>()->mass_lapse.premium * company.last.reserves;
    company.ledger.post(Reinsurance::premiums_valued, for_treaty);
  }
  company.book.totals.guaranteed_payments += overheads + interest + on_investments + for_treaty;
  if (company.book.splits_payments)
    share_out(company, overheads + interest + for_treaty, on_investments, costs.by_segment);
}

}  // namespace backbook::company::inline BACKBOOK_ISA
