#include "company/projection/cohort_watcher.hpp"

#include "company/policies/by_path.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

CohortWatcher::CohortWatcher(const Plan& plan, bool by_points)
    : plan_(plan), opening_(plan.groups.size()), closing_(opening_) {
  PointProjector projector(plan);
  for (std::size_t point = 0; by_points && point < plan.points.size(); ++point)
    schedules_.push_back(projector.project(point));
}

void CohortWatcher::watch(const Company& company, const Lane& with_interest) {
  company_ = &company;
  year_ = company.year;
  with_interest_ = with_interest;
  opening_.swap(closing_);
  present_.assign(plan_.groups.size(), false);
  for (const std::vector<Cohort>* cohorts : {&company.book.cohorts, &company.book.matured}) {
    for (const Cohort& cohort : *cohorts) {
      closing_[cohort.group->id] = cohort;
      present_[cohort.group->id] = true;
    }
  }
}

CohortAccounts<Lane> CohortWatcher::of_point(std::size_t point) const {
  const std::size_t group = plan_.points[point].group;
  if (!plan_.groups[group].differs_by_path) return accounts_of(group, &schedules_[point]);
  const Schedule<Lane> own = schedule_by_path(plan_, closing_[group], {&point, 1});
  return accounts_of(group, &own);
}

CohortAccounts<Lane> CohortWatcher::accounts_of(std::size_t group, const AnySchedule& schedule) const {
  assert(present_[group]);
  const Book& book = company_->book;
  const Cohort &after = closing_[group], *before = opening(group);
  const Segment& segment = plan_.segments[after.segment];
  CohortAccounts<Lane> own{.crediting_rate = after.credited};
  schedule.in(year_, [&](const auto& year) {
    own.policies = after.in_force * year.policies;
    own.cash_values = after.in_force * year.reserves.at(after.growth);
    own.premiums = before == nullptr ? after.in_force * year.premiums : after.premiums(year);
  });
  if (before == nullptr) {
    if (year_ > 0) own.commissions = segment.commission * own.premiums;
    if (after.group->is_bought) own.annuitised = -own.cash_values;
    return own;
  }
  schedule.in(year_ - 1, [&](const auto& year) {
    own.opening_policies = before->in_force * year.policies;
    own.opening_cash_values = before->in_force * year.reserves.at(before->growth);
  });
  own.lapse_rate = book.lapse_rate(after, year_);
  own.lapsed = own.lapse_rate * own.opening_policies;
  own.payout = book.payout(*before);
  own.surrenders = with_interest_ * own.payout * own.lapse_rate * own.opening_cash_values;
  own.stayed_cash_values = (1.0 - own.lapse_rate) * own.opening_cash_values;
  if (const auto* fund = std::get_if<UnitLinked>(&segment.product))
    own.fees = fund->fee_on(own.stayed_cash_values, after.credited);
  Growth<Lane> credited = before->growth;
  credited.earn(after.credited);
  schedule.in(year_, [&](const auto& year) {
    own.death_benefits = after.in_force * year.death_benefits(credited);
    own.expenses = after.in_force * year.expenses * company_->costs.price_level;
    own.annuity_payments = after.in_force * year.annuities.at(credited);
    own.maturities = after.in_force * year.maturity_benefits(credited);
    own.annuitised = after.in_force * year.maturing_cash_values(credited) *
                     book.share_annuitised(after, company_->rate_10y);
  });
  own.maturities -= own.annuitised;
  return own;
}

void CohortWatcher::sum_segments(std::vector<CohortAccounts<Lane>>& by_segment) const {
  using Own = CohortAccounts<Lane>;
  by_segment.assign(plan_.segments.size(), Own{});
  for (const Group& group : plan_.groups) {
    if (!present_[group.id]) continue;
    const Own own = of_group(group.id);
    Own& sum = by_segment[group.segment];
    for (const auto amount :
         {&Own::policies, &Own::cash_values, &Own::opening_policies, &Own::opening_cash_values, &Own::lapsed,
          &Own::surrenders, &Own::stayed_cash_values, &Own::death_benefits, &Own::expenses, &Own::maturities,
          &Own::premiums, &Own::annuity_payments, &Own::annuitised, &Own::fees, &Own::commissions})
      sum.*amount += own.*amount;
    sum.crediting_rate += own.crediting_rate * own.stayed_cash_values;
  }
  for (Own& sum : by_segment) {
    sum.lapse_rate = ratio(sum.lapsed, sum.opening_policies);
    sum.crediting_rate = ratio(sum.crediting_rate, sum.stayed_cash_values);
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA
