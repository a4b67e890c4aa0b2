// The market balance sheet, the SCR, and step 7: the dividend that they allow.
#include "participating/year/insurer.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {

void Insurer::value_book() {
  const Settings& settings = plan_->settings;
  const solvency::Rules& rules = settings.solvency.rules;
  liabilities_ = value_liabilities(book, curves_, accounts.policies);
  const Reinsurance covers = settings.reinsurance.value_or(Reinsurance{});
  const auto retained = [](const Cover& cover, double shock) { return 1 - cover.layer(shock) / shock; };
  liabilities_.life.lapse =
      max(max(liabilities_.lapse_up * retained(covers.lapse_up, rules.shocks.lapse_up),
              liabilities_.lapse_down * retained(covers.lapse_down, rules.shocks.lapse_down)),
          liabilities_.mass_lapse * retained(covers.mass_lapse, rules.shocks.mass_lapse));
  accounts.scr_life = liabilities_.life.total(rules.correlations);
  accounts.best_estimate = liabilities_.best_estimate;
  accounts.risk_margin = settings.valuation.risk_margin
                             ? *settings.valuation.risk_margin * max(accounts.best_estimate, 0.0)
                             : cost_of_capital();
  accounts.liabilities_market =
      accounts.best_estimate + accounts.risk_margin + accounts.profit_sharing_reserve;
}

Lane Insurer::operational_charge(const Lane& basic_scr) const {
  const SolvencySettings& settings = plan_->settings.solvency;
  if (!settings.operational) return 0.0;
  return solvency::operational_charge(settings.rules.operational, basic_scr, accounts.premiums,
                                      last_.premiums, accounts.best_estimate);
}

/// The sum of cost(t) SCR(t) P(t + 1), where the SCR without market risk runs off with the value of benefits
/// and expenses. A payment in year j is part of that value at t = 0..j-1, so the sum is a valuation with
/// other weights.
Lane Insurer::cost_of_capital() {
  const std::vector<Lane>& price = curves_.base.price;
  run_off_start_.resize(plan_->longest_policy + 1);
  run_off_end_.resize(plan_->longest_policy + 1);
  Lane held = 0.0;
  for (int j = 1; j <= plan_->longest_policy; ++j) {
    held += solvency::cost_of_capital_in(plan_->settings.solvency.rules.risk_margin, j - 1) * price[j] /
            price[j - 1];
    run_off_start_[j - 1] = held * price[j - 1];
    run_off_end_[j] = held * price[j];
  }
  Basis basis{.price = price.data(), .benefits_only = true};
  const Lane benefits = plan_->settings.valuation.future_premiums
                            ? book_value_on(book, basis, accounts.policies)
                            : accounts.best_estimate;
  basis.at_start = run_off_start_.data();
  basis.at_end = run_off_end_.data();
  return (accounts.scr_life + operational_charge(accounts.scr_life)) *
         ratio(book_value_on(book, basis, accounts.policies), benefits, 0.0);
}

[[gnu::flatten]] Capital Insurer::capital(const Exposure& exposure) const {
  const SolvencySettings& settings = plan_->settings.solvency;
  const solvency::Correlations& correlations = settings.rules.correlations;
  const auto fall = [&](PoolKind kind) {
    return settings.shock_of(kind) * exposure.pools[static_cast<std::size_t>(kind)];
  };
  Capital found{
      (liabilities_.if_up - liabilities_.best_estimate) - (exposure.bonds.value_if_up - exposure.bonds.value),
      (liabilities_.if_down - liabilities_.best_estimate) -
          (exposure.bonds.value_if_down - exposure.bonds.value)};
  found.charges.set_interest(found.loss_if_up, found.loss_if_down);
  found.charges.equity = solvency::combine(fall(PoolKind::equity_type_1), fall(PoolKind::equity_type_2),
                                           correlations.equity_types);
  found.charges.property = fall(PoolKind::property);
  found.charges.spread = exposure.bonds.spread_charge;
  found.market = found.charges.total(correlations);
  const Lane basic = solvency::combine(found.market, accounts.scr_life, correlations.market_life);
  found.operational = operational_charge(basic);
  found.scr = basic + found.operational;
  return found;
}

/// Finds the largest dividend that leaves own funds of the target ratio times the SCR after rebalancing,
/// and under that rule a book equity of at least 0.
/// It starts from the most that cash allows and goes on by secants. The SCR jumps where the other interest
/// shock takes over, so it keeps a bracket, and bisects where a secant leaves it. Each path stops on its own
/// terms, so that none depends on its neighbours in the lane.
void Insurer::pay_dividend() {
  constexpr int most_secants = 12, most_steps = 100;
  const Settings& settings = plan_->settings;
  const double tolerance = 1e-12 * plan_->opening.assets_market;
  const Lane wealth = portfolio.total(&ClassAccounts::market) + cash_;
  Lane most = max(accounts.free_cash_flow, 0.0);
  if (settings.limit_to_book_profit) most = min(most, max(accounts.book_profit, 0.0));

  // `low` is affordable, or below 0 while none is known to be; `high` is not affordable.
  Lane dividend = most, low = -1.0, high = most, last_dividend = 0.0, last_room = 0.0;
  for (int step = 0; step < most_steps; ++step) {
    capital_ = capital(portfolio.plan_trades(max(wealth - dividend, 0.0)));
    Lane room = wealth - dividend - accounts.liabilities_market - settings.target_ratio * capital_.scr;
    if (settings.limit_to_book_equity)
      room = min(room, book_equity_before_trades() + portfolio.planned_gains() - dividend);
    low = select(room >= 0.0, dividend, low);
    high = select(room >= 0.0, high, dividend);
    const Lane floor = max(low, 0.0);
    const Mask narrow = high - floor <= tolerance;
    const Mask settled = (abs(room) <= tolerance) | (narrow & equal(dividend, floor));
    if (all(settled)) break;

    const Lane slope = step == 0 ? Lane(-1.0) : (room - last_room) / (dividend - last_dividend);
    const Lane secant = max(dividend - room / select(slope < 0.0, slope, -1.0), 0.0);
    const Lane middle = select(low < 0.0, 0.0, 0.5 * (low + high));
    const Lane next = step < most_secants ? select((secant > low) & (secant < high), secant, middle) : middle;
    last_dividend = dividend;
    last_room = room;
    dividend = select(settled, dividend, select(narrow, floor, next));
  }
  accounts.dividends = dividend;
}

void Insurer::add_minimum_capital() {
  const SolvencySettings& settings = plan_->settings.solvency;
  const Lane guaranteed =
      book_value_on(book, {.price = curves_.base.price.data(), .guarantee_only = true}, accounts.policies);
  Lane at_risk = 0.0;
  const AssumedLapses assumed(book, accounts.policies);
  for (const Cohort& cohort : book.cohorts) {
    at_risk += cohort.count * solvency::capital_at_risk(
                                  max(cohort.value, cohort.terms->sum_assured),
                                  policy_value(book, cohort, {curves_.base.price.data(), assumed(cohort)}));
  }
  accounts.mcr =
      solvency::minimum_capital(settings.rules.minimum_capital, guaranteed,
                                accounts.best_estimate + accounts.profit_sharing_reserve - guaranteed,
                                at_risk, accounts.scr, *settings.minimum_capital_floor);
  accounts.mcr_ratio = ratio(accounts.own_funds, accounts.mcr);
}

void Insurer::close_solvency() {
  accounts.own_funds = accounts.assets_market - accounts.liabilities_market;
  accounts.equity_ratio_market = max(ratio(accounts.own_funds, accounts.assets_market, -1.0), -1.0);
  accounts.scr = capital_.scr;
  accounts.scr_market = capital_.market;
  accounts.scr_interest = capital_.charges.interest;
  accounts.scr_equity = capital_.charges.equity;
  accounts.scr_property = capital_.charges.property;
  accounts.scr_spread = capital_.charges.spread;
  accounts.scr_operational = capital_.operational;
  accounts.interest_loss_up = capital_.loss_if_up;
  accounts.interest_loss_down = capital_.loss_if_down;
  accounts.scr_lapse = liabilities_.life.lapse;
  accounts.scr_mortality = liabilities_.life.mortality;
  accounts.scr_longevity = liabilities_.life.longevity;
  accounts.scr_expense = liabilities_.life.expense;
  accounts.scr_catastrophe = liabilities_.life.catastrophe;
  accounts.lapse_charge_up = liabilities_.lapse_up;
  accounts.lapse_charge_down = liabilities_.lapse_down;
  accounts.lapse_charge_mass = liabilities_.mass_lapse;
  accounts.solvency_ratio = ratio(accounts.own_funds, accounts.scr);
  accounts.breach = select(accounts.own_funds < (1 - solvency_slack) * accounts.scr, 1.0, accounts.breach);
  if (plan_->settings.solvency.minimum_capital_floor) add_minimum_capital();
}

}  // namespace backbook::participating::inline BACKBOOK_ISA
