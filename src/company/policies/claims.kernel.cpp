// Step 4: what policies are paid and pay in a year.
#include "company/policies/annuity_pools.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// Schedules seldom stay in the nearer caches. On a walk from the last cohort to the first, this asks for
/// those that come next: early for the year's entry, and later for the floors that the entry points to.
BACKBOOK_INLINE void prefetch_schedules(std::span<const Cohort> cohorts, std::size_t current, int year) {
  constexpr std::size_t schedules_ahead = 8, floors_ahead = 2;
  const auto ask = [&](std::size_t ahead) {
    if (current >= ahead)
      cohorts[current - ahead].schedule.in(year, [](const auto& due) { prefetch_usual(&due); });
  };
  if (current + 1 == cohorts.size()) {
    for (std::size_t ahead = 0; ahead < schedules_ahead; ++ahead) ask(ahead);
  }
  ask(schedules_ahead);
  if (current >= floors_ahead)
    cohorts[current - floors_ahead].schedule.in(year,
                                                [](const auto& due) { due.death_floors.prefetch_terms(); });
}

}  // namespace

/// The parts of a cohort may have shares in the same annuities, which then make one cohort.
void Book::buy_annuities(const Cohort& cohort, const auto& due, const Course<Lane>& course,
                         std::vector<Cohort>& bought) const {
  const Lane buying = due.buying(course);
  const auto add = [&](const auto& schedule, const Lane& in_force, const Growth<Lane>& growth,
                       const Growth<Lane>& guaranteed) {
    auto sum = std::find_if(bought.begin(), bought.end(),
                            [&](const Cohort& each) { return each.schedule == &schedule; });
    if (sum == bought.end()) {
      sum = bought.emplace(sum);
      fill(*sum, plan_->groups[schedule.group], cohort.guarantee, 0.0);
      sum->schedule = &schedule;
      sum->remaining = schedule.last_year() - schedule.first_year;
      sum->in_force = in_force;
      sum->growth = growth;
      sum->guaranteed = guaranteed;
      return;
    }
    const Lane share = ratio(in_force, sum->in_force + in_force, 0.0);
    sum->in_force += in_force;
    sum->growth.move_towards(growth, share);
    sum->guaranteed.move_towards(guaranteed, share);
  };
  const auto& annuities = due.bought[0];
  if (annuities.shares.empty()) add(annuities, buying, cohort.growth, cohort.guaranteed);
  for (const AnnuityShare& share : annuities.shares) {
    const double per_policy = ratio(1, share.policies, 0);
    add(*share.of, buying * share.policies, share.weighted(cohort.growth).times(per_policy),
        share.weighted(cohort.guaranteed).times(per_policy));
  }
}

template <bool IsBare>
[[gnu::flatten, gnu::noinline]] void Book::pay_each_cohort(int year, const Lane& rate_10y,
                                                           Ledger<Lane>& ledger) {
  const bool tracks_guarantees = !IsBare && tracks_guarantees_;
  const YearTerms<Lane> own_terms{IsBare ? Timing::year_end : terms.timing, terms.short_rate, terms.prices};
  CashFlow<Lane> all;
  Lane annuities = 0.0, guaranteed = 0.0;
  InForce in_force;
  std::vector<Cohort> bought;
  if (!IsBare) {
    totals.unit_linked_premiums = totals.unit_linked_expenses = totals.annuitised = 0.0;
    totals.unit_linked_payments = totals.other_payments = 0.0;
  }
  matured.clear();
  for (std::size_t i = cohorts.size(); i-- > 0;) {
    Cohort& cohort = cohorts[i];
    if (!IsBare) prefetch_schedules(cohorts, i, year);
    cohort.schedule.in(year, [&](const auto& due) {
      // Next year's entry stays in the caches until then, unless the book is large.
      if (!IsBare) prefetch_usual(&due + 1);
      const bool buys = !IsBare && due.pays_survivors && !due.bought.empty();
      const Course<Lane> course(own_terms, cohort.in_force, cohort.lapsing, payout(cohort),
                                buys ? share_annuitised(cohort, rate_10y) : Lane(0.0));
      const YearOfGrowth<Lane> growth = cohort.growth_in(year, own_terms.timing);
      const CashFlow<Lane> paid = due.template cash_flow<IsBare>(own_terms, course, growth);
      all.premiums += paid.premiums;
      all.surrenders += paid.surrenders;
      cohort.in_force = course.in_force.at_end;
      cohort.growth = growth.closing;
      in_force.count<IsBare>(cohort, due);
      if constexpr (IsBare) {
        all.on_survival += paid.on_survival;
        return;
      }
      const Segment& segment = plan_->segments[cohort.segment];
      (std::holds_alternative<Annuity>(segment.product) ? annuities : all.on_survival) += paid.on_survival;
      all.deaths += paid.deaths;
      all.expenses += paid.expenses;
      all.interest += paid.interest;
      if (tracks_guarantees && cohort.earns == Earns::participation) {
        const YearOfGrowth<Lane> least(cohort.guaranteed, cohort.guarantee, year <= cohort.last_premium_year,
                                       own_terms.timing);
        guaranteed += due.cash_flow(own_terms, course, least).net();
        cohort.guaranteed = least.closing;
      } else if (tracks_guarantees) {
        guaranteed += paid.net();
      }
      if (cohort.earns == Earns::fund) {
        totals.unit_linked_premiums += paid.premiums;
        totals.unit_linked_expenses += paid.expenses;
        totals.unit_linked_payments += paid.net();
      } else if (splits_payments && !segment.is_with_profits()) {
        totals.other_payments += paid.net();
      }
      if (buys) buy_annuities(cohort, due, course, bought);
    });
    ++cohort.age;
    if (--cohort.remaining > 0) continue;
    if (keeps_matured) matured.push_back(cohort);
    cohort = cohorts.back();
    cohorts.pop_back();
  }
  for (Cohort& cohort : bought) {
    cohort.schedule.in(year, [&](const auto& at_end) { in_force.count(cohort, at_end); });
    totals.annuitised += cohort.cash_values;
    if (pools_ != nullptr && cohort.group->pool) {
      pools_->add(cohort, year, *plan_, cohorts);
    } else {
      cohorts.push_back(cohort);
    }
  }
  static_cast<InForce&>(totals) = in_force;
  totals.premiums = all.premiums;
  totals.guaranteed_payments += guaranteed;
  ledger.post(postings::premiums, all.premiums);
  ledger.post(postings::surrenders, all.surrenders);
  ledger.post(postings::maturities, all.on_survival);
  if (IsBare) return;
  ledger.post(postings::death_benefits, all.deaths);
  ledger.post(postings::expenses, all.expenses);
  if (plan_->has_product<Annuity>()) ledger.post(postings::annuity_payments, annuities);
  if (terms.timing == Timing::through_year) ledger.post(postings::interest_on_payments, all.interest);
}

void Book::pay_claims_and_collect_premiums(int year, const Lane& rate_10y, Ledger<Lane>& ledger) {
  if (plan_->is_bare && !tracks_guarantees_) {
    pay_each_cohort<true>(year, rate_10y, ledger);
  } else {
    pay_each_cohort<false>(year, rate_10y, ledger);
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA
