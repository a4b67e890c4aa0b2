// A cohort's month and its year-end, as in docs/studies/unit-linked.md and section 3 of Kochanski (2010). For
// kernels only.
#pragma once

#include "studies/unit_linked/market_paths.hpp"
#include "studies/unit_linked/projector.hpp"

namespace backbook::inline BACKBOOK_ISA::unit_linked_lanes {

/// What stays the same over a cohort's run. Rates are monthly.
struct Terms {
  double fund_multiple, guarantee, fixed_charge, variable_charge, kickback;
  ProfitSharing sharing;

  [[nodiscard]] BACKBOOK_INLINE Lane capital_at_risk(const Lane& fund) const {
    return max(fund_multiple * fund, guarantee) - fund;
  }
};

struct Contracts {
  Lane fund, policies;  ///< The fund is per policy.
  /// The policy year's results so far, with interest.
  Lane risk = 0.0, penalties = 0.0, kickbacks = 0.0, other = 0.0;
};

/// What happened in a month. Amounts are per policy.
struct Movements {
  Lane fund_with_premium, risk_premium, charge;
  Lane fund_at_work, policies_at_work;  ///< After the deductions.
  Lane deaths, lapses;
};

BACKBOOK_INLINE Movements pass_month(Contracts& now, const Terms& terms, const Month& month,
                                     const Growth& growth, const Lane& lapse_rate) {
  const Lane with_premium = now.fund + month.invested;
  const Lane risk_premium = terms.capital_at_risk(with_premium) * month.risk_premium_rate;
  const Lane charge = terms.fixed_charge + terms.variable_charge * with_premium;
  const Lane left = with_premium - charge - risk_premium;
  const Lane at_work = max(left, 0.0), policies = select(left < 0.0, 0.0, now.policies);

  const Lane bank = growth.bank * month.bank_shift, fund = at_work * (growth.fund * month.fund_shift);
  const Lane deaths = policies * month.death_rate, lapses = (policies - deaths) * lapse_rate;

  now.risk = (now.risk + policies * risk_premium) * bank - deaths * terms.capital_at_risk(fund);
  now.penalties = now.penalties * bank + lapses * month.penalty * fund;
  now.kickbacks = now.kickbacks * bank + policies * terms.kickback * fund;
  now.other = now.other * bank + policies * (charge * bank - month.expense);
  now.fund = fund;
  now.policies = policies - deaths - lapses;
  return {with_premium, risk_premium, charge, at_work, policies, deaths, lapses};
}

struct Settlement {
  Lane risk_result, expense_result, bonus;
  BySource<Lane> profit;  ///< What the insurer keeps.
};

/// Policyholders share in each of the two results if it is a gain. No loss is carried forward.
BACKBOOK_INLINE Settlement settle_year(Contracts& now, const ProfitSharing& sharing) {
  const Lane expense_result = now.penalties + now.kickbacks + now.other;
  const Lane risk_share = select(now.risk > 0.0, sharing.risk, 0.0);
  const Lane expense_share = select(expense_result > 0.0, sharing.expense, 0.0), kept = 1.0 - expense_share;
  const Settlement year{
      now.risk,
      expense_result,
      risk_share * now.risk + expense_share * expense_result,
      {{(1.0 - risk_share) * now.risk, kept * now.penalties, kept * now.kickbacks, kept * now.other}}};
  now = {now.fund + ratio(year.bonus, now.policies, 0.0), now.policies};
  return year;
}

/// A run's sums over cohorts.
struct RunTotals {
  BySource<Lane> value;
  std::vector<Lane> controls;  ///< By year.
};

/// Projects a cohort to maturity. `dynamic` is null if lapses ignore the fund. The recorder sees each month,
/// each settlement, and the contracts as they stand at the month's end.
template <class Recorder>
void project_cohort(const Cohort& cohort, const Terms terms, const Schedule& schedule,
                    const DynamicLapse* dynamic, const MarketPaths& market, RunTotals& totals,
                    Recorder&& recorder) {
  const Month* months = schedule.months.data();
  const double leaving = schedule.mass_lapse * cohort.count;
  Contracts now{.fund = cohort.fund_value,
                .policies = cohort.count - leaving,
                .penalties = leaving * months[0].penalty * cohort.opening_fund()};
  for (int first = 0, last = cohort.months_left(); first < last; first += 12) {
    Lane control = 0.0;
    for (int t = first, end = std::min(first + 12, last); t < end; ++t) {
      const Month& month = months[t];
      Lane lapse_rate = month.lapse_rate;
      if (dynamic != nullptr) {
        lapse_rate =
            min(lapse_rate * lapse_factor(*dynamic, market.recent_growth[t] * month.return_shift), 1.0);
      }
      const Contracts before = now;
      const Movements moved = pass_month(now, terms, month, market.growth[t], lapse_rate);
      control += moved.policies_at_work * moved.fund_at_work * market.growth[t].surprise;
      recorder.month(t, before, moved, now);
      if (month.ends_policy_year) [[unlikely]] {
        const Settlement year = settle_year(now, terms.sharing);
        const Lane discount = market.discount[t + 1] * month.discount_shift;
        for (const Source source : all_sources) totals.value[source] += discount * year.profit[source];
        recorder.settlement(t, year, now);
      }
      recorder.month_end(t, now);
    }
    totals.controls[first / 12] += control;
  }
}

}  // namespace backbook::inline BACKBOOK_ISA::unit_linked_lanes
