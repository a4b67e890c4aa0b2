// The metrics of a projection, each declared once: name, unit, meaning, first year, and when it is reported.
#pragma once

#include <vector>

#include "engine/results.hpp"
#include "participating/accounts.hpp"

namespace backbook::participating {

/// The setting that brings a metric into the results.
enum class Shown {
  always,
  demand,
  suspension,
  mortality,
  expenses,
  life_risks,
  profit_sharing_reserve,
  interest_reserve,
  net_of_penalties,
  capitalisation_reserve,
  reinsurance,
  fire_sale_feedback,
  operational,
  minimum_capital,
  further,
};

/// Risk-neutral paths have no market balance sheet and no new business.
enum class Exists { any_run, projection };

template <class Holder, class Number>
struct Declared {
  Number Holder::*field;
  Metric metric;
  Exists exists;
  int first_year;
  Shown shown = Shown::always;
  bool may_be_undefined = false;
};

// clang-format off
template <class Number>
std::vector<Declared<Accounts<Number>, Number>> insurer_metrics() {
  using A = Accounts<Number>;
  using enum Unit;
  using enum Shown;
  using enum Exists;
  return {
    {&A::rate_10y, {"rate_10y", rate, "The 10-year spot rate."}, any_run, 0},
    {&A::policies, {"policies", count, "Policies in force."}, any_run, 0},
    {&A::average_guarantee, {"average_guarantee", rate, "The guarantee, weighted by cash value."}, any_run, 0, always, true},
    {&A::assets_market, {"assets_market", amount, "Assets at market value, less any loan."}, any_run, 0},
    {&A::assets_book, {"assets_book", amount, "Assets at book value, less any loan."}, any_run, 0},
    {&A::liabilities_market, {"liabilities_market", amount, "Best estimate, risk margin and profit-sharing reserve."}, projection, 0},
    {&A::liabilities_book, {"liabilities_book", amount, "Cash values, with the reserves that the rules add."}, any_run, 0},
    {&A::own_funds, {"own_funds", amount, "Market assets less market liabilities."}, projection, 0},
    {&A::equity_ratio_market, {"equity_ratio_market", rate, "Own funds over market assets; at least -1, and -1 without assets."}, projection, 0},
    {&A::equity_ratio_book, {"equity_ratio_book", rate, "The same at book values."}, any_run, 0},
    {&A::scr, {"scr", amount, "The solvency capital requirement."}, projection, 0},
    {&A::scr_market, {"scr_market", amount, "Its market module."}, projection, 0},
    {&A::scr_interest, {"scr_interest", amount, "The charge for interest rates."}, projection, 0},
    {&A::scr_equity, {"scr_equity", amount, "The charge for stocks."}, projection, 0},
    {&A::scr_property, {"scr_property", amount, "The charge for property."}, projection, 0},
    {&A::scr_spread, {"scr_spread", amount, "The charge for spreads."}, projection, 0},
    {&A::scr_lapse, {"scr_lapse", amount, "The charge for lapses, net of reinsurance."}, projection, 0},
    {&A::solvency_ratio, {"solvency_ratio", rate, "Own funds over the SCR."}, projection, 0, always, true},
    {&A::breach, {"breach", rate, "1 once own funds have been below the SCR at a year-end, so its mean is a probability."}, projection, 0},
    {&A::lapse_rate, {"lapse_rate", rate, "The share of policies surrendered."}, any_run, 1, always, true},
    {&A::crediting_rate, {"crediting_rate", rate, "The rate credited, weighted by the cash value that stayed."}, any_run, 1, always, true},
    {&A::participation_rate, {"participation_rate", rate, "Policyholders' share of income over book liabilities."}, any_run, 1},
    {&A::new_guarantee, {"new_guarantee", rate, "The guarantee of the year's new policies."}, projection, 1},
    {&A::return_on_assets, {"return_on_assets", rate, "Income less impairments, over last year-end's book assets."}, any_run, 1, always, true},
    {&A::premiums, {"premiums", amount, "Premiums received."}, any_run, 1},
    {&A::maturities, {"maturities", amount, "Paid at maturity."}, any_run, 1},
    {&A::surrenders, {"surrenders", amount, "Paid on surrender."}, any_run, 1},
    {&A::investment_income, {"investment_income", amount, "Coupons, and the income of stocks and property."}, any_run, 1},
    {&A::redemptions, {"redemptions", amount, "The face of bonds and deposits that matured."}, any_run, 1},
    {&A::impairments, {"impairments", amount, "Write-downs of book values."}, any_run, 1},
    {&A::free_cash_flow, {"free_cash_flow", amount, "Premiums, income and redemptions, less what policies cost."}, any_run, 1},
    {&A::dividends, {"dividends", amount, "Paid to shareholders."}, any_run, 1},
    {&A::liquidity_need, {"liquidity_need", rate, "Negative free cash flows so far, over year 0's market assets."}, projection, 1},
    {&A::fire_sale_cost, {"fire_sale_cost", amount, "The sector's loss from fire sales so far, discounted to year 0."}, projection, 1},

    {&A::new_policies, {"new_policies", count, "With `demand`: policies sold."}, projection, 1, demand},
    {&A::surrenders_capped, {"surrenders_capped", rate, "With `suspension`: 1 in a year in which it held surrenders back."}, any_run, 1, suspension},
    {&A::death_benefits, {"death_benefits", amount, "With `mortality`: paid on death."}, any_run, 1, mortality},
    {&A::expenses, {"expenses", amount, "With expenses: the year's expenses."}, any_run, 1, expenses},
    {&A::scr_life, {"scr_life", amount, "With mortality or expenses: the life module."}, projection, 0, life_risks},
    {&A::scr_mortality, {"scr_mortality", amount, "With `mortality`: the charge for more deaths."}, projection, 0, mortality},
    {&A::scr_longevity, {"scr_longevity", amount, "With `mortality`: the charge for fewer deaths."}, projection, 0, mortality},
    {&A::scr_catastrophe, {"scr_catastrophe", amount, "With `mortality`: the charge for one deadly year."}, projection, 0, mortality},
    {&A::scr_expense, {"scr_expense", amount, "With expenses: their charge."}, projection, 0, expenses},
    {&A::scr_operational, {"scr_operational", amount, "With `operational`: its charge."}, projection, 0, operational},
    {&A::mcr, {"mcr", amount, "With `minimum_capital`: the minimum capital requirement."}, projection, 0, minimum_capital},
    {&A::mcr_ratio, {"mcr_ratio", rate, "With `minimum_capital`: own funds over it."}, projection, 0, minimum_capital, true},
    {&A::profit_sharing_reserve, {"profit_sharing_reserve", amount, "With that rule: the reserve."}, any_run, 0, profit_sharing_reserve},
    {&A::participation_withheld, {"participation_withheld", amount, "With that rule: paid into it."}, any_run, 1, profit_sharing_reserve},
    {&A::participation_released, {"participation_released", amount, "With that rule: credited out of it."}, any_run, 1, profit_sharing_reserve},
    {&A::interest_reserve, {"interest_reserve", amount, "With that rule: what it adds to book liabilities."}, any_run, 0, interest_reserve},
    {&A::reference_rate, {"reference_rate", rate, "With that rule: its reference rate."}, any_run, 0, interest_reserve},
    {&A::expected_penalties, {"expected_penalties", amount, "With `book_net_of_penalties`: the deduction."}, any_run, 0, net_of_penalties},
    {&A::capitalisation_reserve, {"capitalisation_reserve", amount, "With that rule: the reserve, which is part of book equity."}, any_run, 0, capitalisation_reserve},
    {&A::reinsurance_premiums, {"reinsurance_premiums", amount, "With `reinsurance`: paid to reinsurers."}, projection, 1, reinsurance},
    {&A::reinsurance_recoveries, {"reinsurance_recoveries", amount, "With `reinsurance`: received from them."}, projection, 1, reinsurance},
    {&A::fire_sale_loss, {"fire_sale_loss", amount, "With `feedback`: the insurer's share of the year's fire-sale cost."}, projection, 1, fire_sale_feedback},

    {&A::cash_values, {"cash_values", amount, "Further: the policies' cash values."}, any_run, 0, further},
    {&A::best_estimate, {"best_estimate", amount, "Further: the best estimate by the projection's shortcut."}, projection, 0, further},
    {&A::risk_margin, {"risk_margin", amount, "Further: the risk margin."}, projection, 0, further},
    {&A::write_ups, {"write_ups", amount, "Further: rises of book values."}, any_run, 1, further},
    {&A::realised_gains, {"realised_gains", amount, "Further: market less book value of what was sold."}, any_run, 1, further},
    {&A::loan, {"loan", amount, "Further: the deficit once all assets are sold."}, any_run, 0, further},
    {&A::loan_interest, {"loan_interest", amount, "Further: the interest on it."}, any_run, 1, further},
    {&A::book_profit, {"book_profit", amount, "Further: the rise in book equity, before dividends and trades."}, any_run, 1, further},
    {&A::lapse_benchmark, {"lapse_benchmark", rate, "Further: the rate that next year's lapses respond to (first segment)."}, any_run, 0, further},
    {&A::interest_loss_up, {"interest_loss_up", amount, "Further: the loss if rates rise; a gain is negative."}, projection, 0, further},
    {&A::interest_loss_down, {"interest_loss_down", amount, "Further: the loss if rates fall."}, projection, 0, further},
    {&A::lapse_charge_up, {"lapse_charge_up", amount, "Further: the charge for more lapses, before reinsurance."}, projection, 0, further},
    {&A::lapse_charge_down, {"lapse_charge_down", amount, "Further: the same for fewer lapses."}, projection, 0, further},
    {&A::lapse_charge_mass, {"lapse_charge_mass", amount, "Further: the same for a mass lapse."}, projection, 0, further},
    {&A::asset_duration, {"asset_duration", years, "Further: the modified duration of bonds and cash."}, projection, 0, further, true},
    {&A::liability_duration, {"liability_duration", years, "Further: the modified duration of the best estimate."}, projection, 0, further, true},
    {&A::unrealised_gains, {"unrealised_gains", rate, "Further: market less book assets, over book assets."}, projection, 0, further, true},
    {&A::lapse_rate_by_amount, {"lapse_rate_by_amount", rate, "Further: the share of cash values surrendered."}, projection, 1, further, true},
    {&A::cash_outflow, {"cash_outflow", amount, "Further: surrenders, maturities and death benefits."}, projection, 1, further},
    {&A::surrender_value_to_liquid_assets, {"surrender_value_to_liquid_assets", rate, "Further: what all could claim, over bonds, cash and stocks at market value."}, projection, 0, further, true},
    {&A::surrender_value_to_premiums, {"surrender_value_to_premiums", number, "Further: the same over the year's premiums."}, projection, 1, further, true},
    {&A::surrenders_to_premiums, {"surrenders_to_premiums", rate, "Further: surrenders paid over premiums."}, projection, 1, further, true},
    {&A::guarantee_per_policy, {"guarantee_per_policy", rate, "Further: the guarantee, weighted by count."}, projection, 0, further, true},
    {&A::guarantee_per_cohort, {"guarantee_per_cohort", rate, "Further: its plain mean over cohorts."}, projection, 0, further, true},
    {&A::crediting_per_cohort, {"crediting_per_cohort", rate, "Further: the same for the rate last credited."}, projection, 0, further, true},
    {&A::remaining_term, {"remaining_term", years, "Further: years to maturity, weighted by count."}, projection, 0, further, true},
    {&A::forecast_intercept, {"forecast_intercept", rate, "Further: the participation trend's intercept (first segment)."}, projection, 0, further},
    {&A::forecast_slope, {"forecast_slope", rate, "Further: its slope in the logarithm of time."}, projection, 0, further},
    {&A::surrendered_since, {"surrendered_since", rate, "Further: the share of the policies in force at output.surrendered_since that has surrendered."}, projection, 1, further, true},
    {&A::surrender_return_correlation, {"surrender_return_correlation", number, "Further: across cohorts, the year's lapse rate with last year-end's market surrender return."}, projection, 1, further, true},
    {&A::price_impact, {"price_impact", rate, "Further: the fall in prices that the sector's sales cause in the year."}, projection, 1, further},
    {&A::fire_sale_cost_to_equity, {"fire_sale_cost_to_equity", rate, "Further: fire_sale_cost over the sector's opening equity."}, projection, 1, further, true},
    {&A::fire_sale_cost_at_once, {"fire_sale_cost_at_once", amount, "Further: the cost had the whole need so far been sold at once, undiscounted."}, projection, 1, further},
  };
}

/// For cohorts.csv, by cohort, and segments.csv, by segment.
template <class Number>
std::vector<Declared<CohortAccounts<Number>, Number>> cohort_metrics() {
  using C = CohortAccounts<Number>;
  using enum Unit;
  using enum Shown;
  using enum Exists;
  return {
    {&C::policies, {"policies", count, "By cohort or segment: policies in force."}, projection, 0},
    {&C::cash_values, {"cash_values", amount, "By cohort or segment: their cash values."}, projection, 0},
    {&C::best_estimate, {"best_estimate", amount, "By cohort or segment: their best estimate."}, projection, 0},
    {&C::lapse_rate, {"lapse_rate", rate, "By cohort or segment: the share surrendered."}, projection, 1, always, true},
    {&C::crediting_rate, {"crediting_rate", rate, "By cohort or segment: the rate credited."}, projection, 1, always, true},
    {&C::surrenders, {"surrenders", amount, "By cohort or segment: paid on surrender."}, projection, 1},
    {&C::market_liability_per_unit, {"market_liability_per_unit", number, "Further, by cohort: the market liability of one unit of cash value."}, projection, 0, further, true},
    {&C::market_surrender_return, {"market_surrender_return", rate, "Further, by cohort: the gain from one more point of lapses, over the market liability."}, projection, 0, further, true},
    {&C::book_surrender_return, {"book_surrender_return", rate, "Further, by cohort: the penalties at that lapse rate, over the cash value."}, projection, 0, further, true},
  };
}
// clang-format on

}  // namespace backbook::participating
