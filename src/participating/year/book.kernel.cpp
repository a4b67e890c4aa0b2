// The book's opening, steps 3 to 5, and its closing sums.
#include "participating/year/book.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {

void Book::open(const Stress& stress, bool with_cohort_accounts, Accounts<Lane>& accounts) {
  const Settings& settings = plan_->settings;
  stress_ = &stress;
  segments.resize(plan_->segments.size());
  for (std::size_t s = 0; s < segments.size(); ++s) {
    const std::vector<double>& past = plan_->segments[s].past_participation;
    for (std::size_t i = 0; i < past.size(); ++i) segments[s].past[i] = std::max(past[i], 0.0);
    segments[s].participation = past.back();
    segments[s].growth.resize(plan_->longest_policy + 1);
  }
  cohorts.clear();
  cohorts.reserve(plan_->cohorts.size());
  by_cohort.assign(with_cohort_accounts ? plan_->cohorts.size() : 0, CohortAccounts<Lane>{});
  double cash_values = 0, premiums = 0;
  for (std::size_t id = 0; id < plan_->opening_cohorts; ++id) {
    const ModelPoint& p = plan_->cohorts[id];
    cohorts.push_back({p.policies, p.cash_value, p.guarantee,
                       max(segments[p.segment].participation, p.guarantee),
                       plan_->segments[p.segment].past_lapse_rate, 0.0, 1.0, &p, id, p.age, p.remaining});
    if (with_cohort_accounts) by_cohort[id].guaranteed_value = p.cash_value;
    cash_values += p.policies * p.cash_value;
    premiums += p.policies * p.premium;
  }
  accounts.premiums = premiums;
  accounts.capitalisation_reserve = settings.crediting.capitalisation_reserve.value_or(0) * cash_values;
  if (const auto& reserve = settings.crediting.profit_sharing_reserve) {
    accounts.profit_sharing_reserve = reserve->opening * cash_values;
    vintages_.assign(reserve->years, reserve->opening * cash_values / reserve->years);
  }
}

/// Sets each cohort's credited rate. A share of participation above the target rate goes into the reserve.
/// The reserve then closes what it can of the gaps to the benchmark, oldest money first. Money that has
/// fallen due and finds no gap is credited to all alike.
void Book::use_profit_sharing_reserve(int year, Accounts<Lane>& accounts) {
  const ProfitSharingReserve& rule = *plan_->settings.crediting.profit_sharing_reserve;
  const auto gap = [this](const Cohort& cohort) {
    return max(segments[cohort.terms->segment].benchmark - cohort.credited, 0.0);
  };
  Lane withheld = 0.0, wanted = 0.0, stayed = 0.0;
  for (Cohort& cohort : cohorts) {
    const Lane rate = segments[cohort.terms->segment].participation, reserves = cohort.count * cohort.value;
    cohort.credited = max(cohort.guarantee, rate - rule.share * max(rate - rule.target_rate, 0.0));
    withheld += reserves * (max(cohort.guarantee, rate) - cohort.credited);
    wanted += reserves * gap(cohort);
    stayed += reserves;
  }
  const bool book_ends = !plan_->sells_policies() && year >= plan_->longest_policy;
  const Lane available = accounts.profit_sharing_reserve + withheld,
             due = book_ends ? available : vintages_.front();
  const Lane released = select(stayed > 0.0, clamp(wanted, due, available), 0.0);
  const Lane share_closed = min(ratio(released, wanted, 0.0), 1.0),
             bonus = ratio(max(released - wanted, 0.0), stayed, 0.0);
  for (Cohort& cohort : cohorts) cohort.credited += share_closed * gap(cohort) + bonus;

  // What falls due with no policy left to credit reverts to the insurer.
  Lane to_take = max(released, due), left = 0.0;
  vintages_.push_back(withheld);
  for (Lane& vintage : vintages_) {
    const Lane taken = min(vintage, to_take);
    to_take -= taken;
    left += vintage -= taken;
  }
  vintages_.erase(vintages_.begin());
  accounts.profit_sharing_reserve = left;
  accounts.participation_withheld = withheld;
  accounts.participation_released = released;
}

void Book::credit(int year, Accounts<Lane>& accounts) {
  const bool through_reserve = plan_->settings.crediting.profit_sharing_reserve.has_value();
  if (through_reserve) use_profit_sharing_reserve(year, accounts);
  Lane stayed = 0.0, interest = 0.0;
  for (Cohort& cohort : cohorts) {
    if (!through_reserve)
      cohort.credited = max(cohort.guarantee, segments[cohort.terms->segment].participation);
    const Lane reserves = cohort.count * cohort.value;
    stayed += reserves;
    interest += reserves * cohort.credited;
    cohort.value *= 1.0 + cohort.credited;
    if (by_cohort.empty()) continue;
    CohortAccounts<Lane>& own = by_cohort[cohort.id];
    own.stayed_cash_values = reserves;
    own.crediting_rate = cohort.credited;
    own.guaranteed_value *= 1.0 + cohort.guarantee;
  }
  accounts.crediting_rate = ratio(interest, stayed);
  for (SegmentState& segment : segments) {
    std::copy(segment.past.begin() + 1, segment.past.end(), segment.past.begin());
    segment.past.back() = max(segment.participation, 0.0);
  }
}

void Book::pay_deaths_and_expenses(int year, Accounts<Lane>& accounts) {
  const LifeStress unstressed;
  const double prices = stress_->life.expense_factor * power(stress_->life.expense_growth(*plan_), year);
  accounts.death_benefits = accounts.expenses = 0.0;
  for (Cohort& cohort : cohorts) {
    const ModelPoint& terms = *cohort.terms;
    const double death_rate =
        (stress_->hits(cohort.id) ? stress_->life : unstressed).death_rate(*plan_, terms, cohort.age, year);
    const Lane expenses = cohort.count * (terms.expense * prices), deaths = cohort.count * death_rate;
    const Lane benefits = deaths * max(cohort.value, terms.sum_assured);
    accounts.expenses += expenses;
    accounts.death_benefits += benefits;
    cohort.count *= 1 - death_rate;
    if (by_cohort.empty()) continue;
    CohortAccounts<Lane>& own = by_cohort[cohort.id];
    own.expenses = expenses;
    own.deaths = deaths;
    own.death_benefits = benefits;
    own.guaranteed_payments += expenses + deaths * max(own.guaranteed_value, terms.sum_assured);
  }
}

void Book::pay_claims_and_collect_premiums(int year, Accounts<Lane>& accounts) {
  if (plan_->detailed_policies) pay_deaths_and_expenses(year, accounts);
  const double saved_share = 1 - plan_->settings.policies.charge;
  Lane maturities = 0.0, premiums = 0.0;
  for (std::size_t i = cohorts.size(); i-- > 0;) {
    Cohort& cohort = cohorts[i];
    CohortAccounts<Lane>* own = by_cohort.empty() ? nullptr : &by_cohort[cohort.id];
    ++cohort.age;
    if (--cohort.remaining > 0) {
      const double premium = cohort.terms->premium;
      premiums += cohort.count * premium;
      cohort.value += saved_share * premium;
      if (own == nullptr) continue;
      own->premiums = cohort.count * premium;
      own->guaranteed_payments -= own->premiums;
      own->guaranteed_value += saved_share * premium;
    } else {
      maturities += cohort.count * cohort.value;
      if (own != nullptr) {
        own->maturities = cohort.count * cohort.value;
        own->guaranteed_payments += cohort.count * own->guaranteed_value;
        own->premiums = own->policies = own->cash_values = own->best_estimate = 0.0;
        own->market_liability_per_unit = own->market_surrender_return = own->book_surrender_return =
            undefined;
      }
      cohort = cohorts.back();
      cohorts.pop_back();
    }
  }
  accounts.maturities = maturities;
  accounts.premiums = premiums;
}

void Book::sell(int year, const YieldCurve<Lane>& curve, const LapseDraws& draws, Accounts<Lane>& accounts) {
  const std::size_t id = plan_->opening_cohorts + year - 1;
  const ModelPoint& p = plan_->cohorts[id];
  Cohort& cohort = cohorts.emplace_back(Cohort{p.policies, p.cash_value, accounts.new_guarantee,
                                               max(accounts.new_guarantee, segments[p.segment].participation),
                                               youngest_lapse_rate_, 0.0, 1.0, &p, id, 0, p.remaining});
  if (plan_->settings.policies.market_value_adjustment) adjust_payout(cohort, curve);
  if (plan_->settings.policies.demand) {
    Cohort prospect = cohort;
    apply_law({&prospect, 1}, curve, draws);
    cohort.count *= 1.0 - prospect.lapse;
  }
  accounts.new_policies = cohort.count;
  accounts.premiums += cohort.count * p.premium;
  if (!by_cohort.empty()) by_cohort[id].premiums = cohort.count * p.premium;
}

void Book::close(Accounts<Lane>& accounts) {
  const ValuationSettings& rules = plan_->settings.valuation;
  Lane policies = 0.0, cash_values = 0.0, guarantees = 0.0, interest_reserve = 0.0, penalties = 0.0;
  for (const Cohort& cohort : cohorts) {
    Lane reserves = cohort.count * cohort.value;
    policies += cohort.count;
    cash_values += reserves;
    guarantees += reserves * cohort.guarantee;
    if (!by_cohort.empty()) {
      by_cohort[cohort.id].policies = cohort.count;
      by_cohort[cohort.id].cash_values = reserves;
      by_cohort[cohort.id].guarantee = cohort.guarantee;
    }
    if (rules.interest_reserve) {
      const Lane excess = max((1.0 + cohort.guarantee) / (1.0 + accounts.reference_rate), 1.0);
      const Lane added =
          reserves * (power(excess, std::min(cohort.remaining, InterestReserve::years_covered)) - 1.0);
      interest_reserve += added;
      reserves += added;
    }
    if (rules.book_net_of_penalties) {
      const double penalty = 1 - at_age(plan_->segments[cohort.terms->segment].payout, cohort.age);
      penalties += reserves * penalty * (1.0 - power(1.0 - cohort.lapse, cohort.remaining));
    }
  }
  accounts.policies = policies;
  accounts.cash_values = cash_values;
  accounts.average_guarantee = ratio(guarantees, cash_values);
  accounts.interest_reserve = interest_reserve;
  accounts.expected_penalties = penalties;
  accounts.liabilities_book = cash_values + interest_reserve - penalties + accounts.profit_sharing_reserve;
}

}  // namespace backbook::participating::inline BACKBOOK_ISA
