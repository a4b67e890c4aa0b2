// What is kept of a cohort's months: nothing, the yearly figures, or one path's accounts. For kernels only.
#pragma once

#include "studies/unit_linked/month_step.hpp"

namespace backbook::inline BACKBOOK_ISA::unit_linked_lanes {

struct NoRecorder {
  BACKBOOK_INLINE void month(int, const Contracts&, const Movements&, const Contracts&) const {}
  BACKBOOK_INLINE void settlement(int, const Settlement&, const Contracts&) const {}
  BACKBOOK_INLINE void month_end(int, const Contracts&) const {}
};

using YearFigures = EnumArray<Yearly, Lane, yearly_count>;

struct YearRecorder {
  /// The Solvency I margin for business whose investment risk the policyholder bears.
  static constexpr double margin_on_fund = 0.01, margin_on_capital_at_risk = 0.003;

  const Terms& terms;
  YearFigures* years;  ///< Entry 0 is today, and entry y the year that ends y years later.

  BACKBOOK_INLINE void month(int t, const Contracts& before, const Movements& moved, const Contracts&) const {
    years[t / 12 + 1][Yearly::deaths] += moved.deaths;
    years[t / 12 + 1][Yearly::lapses] += moved.lapses;
    if (t % 12 != 0) return;
    const Lane fund = before.policies * moved.fund_with_premium;
    const Lane at_risk = before.policies * terms.capital_at_risk(moved.fund_with_premium);
    years[t / 12][Yearly::capital_at_risk] += at_risk;
    years[t / 12][Yearly::solvency_1] += margin_on_fund * fund + margin_on_capital_at_risk * at_risk;
    if (t == 0) record_stock(years[0], before);
  }
  BACKBOOK_INLINE void settlement(int t, const Settlement& year, const Contracts&) const {
    years[t / 12 + 1][Yearly::profit] += year.risk_result + year.expense_result - year.bonus;
    years[t / 12 + 1][Yearly::bonus] += year.bonus;
  }
  BACKBOOK_INLINE void month_end(int t, const Contracts& now) const {
    if (t % 12 == 11) record_stock(years[t / 12 + 1], now);
  }
  BACKBOOK_INLINE static void record_stock(YearFigures& year, const Contracts& contracts) {
    year[Yearly::fund] += contracts.policies * contracts.fund;
    year[Yearly::policies] += contracts.policies;
  }
};

struct AccountRecorder {
  const Cohort& cohort;
  const Terms& terms;
  const Schedule& schedule;
  const MarketPaths& market;
  std::size_t path;  ///< In the lane.
  std::vector<MonthAccounts>& months;

  void add(double& total, const Lane& amount) const { total += amount[path]; }

  void month(int t, const Contracts& before, const Movements& moved, const Contracts& after) const {
    MonthAccounts& to = months[t];
    const Lane &paying = moved.policies_at_work, ended = before.policies - paying;
    add(to.opening_policies, before.policies);
    add(to.ended, ended);
    add(to.deaths, moved.deaths);
    add(to.lapses, moved.lapses);
    add(to.opening_fund, before.policies * before.fund);
    add(to.premiums, before.policies * cohort.premium_in(cohort.months_in_force + t));
    add(to.acquisition_charges, before.policies * cohort.acquisition_in(cohort.months_in_force + t));
    add(to.risk_premiums, paying * moved.risk_premium);
    add(to.charges, paying * moved.charge);
    add(to.forfeited, ended * moved.fund_with_premium);
    add(to.fund_return, paying * (after.fund - moved.fund_at_work));
    add(to.released_on_death, moved.deaths * after.fund);
    add(to.released_on_surrender, moved.lapses * after.fund);
    add(to.death_benefits, moved.deaths * (after.fund + terms.capital_at_risk(after.fund)));
    add(to.penalties, moved.lapses * schedule.months[t].penalty * after.fund);
    add(to.kickbacks, paying * terms.kickback * after.fund);
    add(to.expenses, paying * schedule.months[t].expense);
    const Lane held = before.risk + before.penalties + before.kickbacks + before.other;
    add(to.interest, (held + paying * (moved.risk_premium + moved.charge)) * (market.growth[t].bank - 1.0));
  }
  void settlement(int t, const Settlement& year, const Contracts& now) const {
    const Lane profit = year.risk_result + year.expense_result - year.bonus;
    add(months[t].risk_result, year.risk_result);
    add(months[t].expense_result, year.expense_result);
    add(months[t].bonus, year.bonus);
    add(months[t].bonus_paid_out, select(now.policies > 0.0, 0.0, year.bonus));
    add(months[t].profit, profit);
    add(months[t].discounted_profit, market.discount[t + 1] * profit);
  }
  void month_end(int t, const Contracts& now) const {
    const bool matures = t + 1 == cohort.months_left();
    add(matures ? months[t].maturities : months[t].closing_policies, now.policies);
    add(matures ? months[t].maturity_benefits : months[t].closing_fund, now.policies * now.fund);
  }
};

}  // namespace backbook::inline BACKBOOK_ISA::unit_linked_lanes
