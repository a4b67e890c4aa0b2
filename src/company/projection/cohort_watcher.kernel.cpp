#include "company/projection/cohort_watcher.hpp"

#include "company/policies/by_path.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

CohortWatcher::CohortWatcher(const Plan& plan, bool by_points)
    : plan_(plan), opening_(plan.groups.size()), closing_(opening_) {
  PointProjector projector = PointProjector::of_run(plan);
  for (std::size_t point = 0; by_points && point < plan.points.size(); ++point)
    schedules_.push_back(projector.project(point));
}

void CohortWatcher::watch(const Company& company) {
  company_ = &company;
  year_ = company.year;
  opening_.swap(closing_);
  was_present_.swap(present_);
  present_.assign(plan_.groups.size(), false);
  if (year_ == 0) was_present_ = present_;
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
    if (before != nullptr) return;
    own.premiums = after.in_force * year.premiums.at_end;
    if (year.has_shares_of_costs) own.commissions = after.in_force * year.costs_of_premiums.at_end;
  });
  if (before == nullptr) {
    if (after.group->is_bought) own.annuitised = -own.cash_values;
    return own;
  }
  schedule.in(year_ - 1, [&](const auto& year) {
    own.opening_policies = before->in_force * year.policies;
    own.opening_cash_values = before->in_force * year.reserves.at(before->growth);
  });
  own.lapse_rate = after.lapsing;
  own.lapsed = own.lapse_rate * own.opening_policies;
  own.payout = book.payout(*before);
  const Course<Lane> course(book.terms, before->in_force, after.lapsing, own.payout,
                            book.share_annuitised(after, company_->rate_10y));
  const YearOfGrowth<Lane> growth(before->growth, after.credited, year_ <= after.last_premium_year,
                                  plan_.timing());
  schedule.in(year_, [&](const auto& year) {
    const CashFlow<Lane> paid = year.cash_flow(book.terms, course, growth);
    const Lane held = before->in_force * year.held.at(growth.early);
    own.stayed_cash_values = book.terms.share_staying(after.lapsing) * held;
    own.lapsed_cash_values = after.lapsing * held * (1.0 + book.terms.date_of_surrenders() * after.credited);
    own.premiums = paid.premiums;
    own.surrenders = paid.surrenders;
    own.death_benefits = paid.deaths;
    own.expenses = paid.expenses;
    own.interest_on_payments = paid.interest;
    (std::holds_alternative<Annuity>(segment.product) ? own.annuity_payments : own.maturities) =
        paid.on_survival;
    if (!year.bought.empty())
      own.annuitised = year.buying(course) * year.bought[0].years[0].reserves.at(after.growth);
  });
  if (const auto* fund = std::get_if<UnitLinked>(&segment.product))
    own.fees = fund->fee_on(own.stayed_cash_values, after.credited);
  return own;
}

void CohortWatcher::sum_segments(std::vector<CohortAccounts<Lane>>& by_segment) const {
  using Own = CohortAccounts<Lane>;
  by_segment.assign(plan_.segments.size(), Own{});
  for (const Group& group : plan_.groups) {
    if (!present_[group.id]) continue;
    Own own = of_group(group.id);
    // A pool takes in annuities in every year, so the segment's are counted where they are bought.
    if (group.is_bought) own.annuitised = 0.0;
    closing_[group.id].schedule.in(year_, [&](const auto& due) {
      if (!group.is_bought && !due.bought.empty())
        by_segment[plan_.groups[due.bought[0].group].segment].annuitised -= own.annuitised;
    });
    Own& sum = by_segment[group.segment];
    for (const auto amount :
         {&Own::policies, &Own::cash_values, &Own::opening_policies, &Own::opening_cash_values, &Own::lapsed,
          &Own::surrenders, &Own::stayed_cash_values, &Own::death_benefits, &Own::expenses, &Own::maturities,
          &Own::premiums, &Own::annuity_payments, &Own::annuitised, &Own::fees, &Own::commissions,
          &Own::interest_on_payments})
      sum.*amount += own.*amount;
    sum.crediting_rate += own.crediting_rate * own.stayed_cash_values;
  }
  for (Own& sum : by_segment) {
    sum.lapse_rate = ratio(sum.lapsed, sum.opening_policies);
    sum.crediting_rate = ratio(sum.crediting_rate, sum.stayed_cash_values);
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA
