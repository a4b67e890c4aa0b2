// A year's flows and its closing balance sheets. metrics.hpp gives each figure's meaning.
#pragma once

namespace backbook::participating {

template <class Number>
struct Accounts {
  Number rate_10y, policies, average_guarantee;
  Number assets_market, assets_book, liabilities_market, liabilities_book, own_funds;
  Number equity_ratio_market, equity_ratio_book;
  Number scr, scr_market, scr_interest, scr_equity, scr_property, scr_spread, scr_lapse, solvency_ratio,
      breach;
  Number lapse_rate, crediting_rate, participation_rate, new_guarantee, return_on_assets;
  Number premiums, maturities, surrenders, investment_income, redemptions, impairments, free_cash_flow,
      dividends;
  Number liquidity_need, fire_sale_cost;

  // Those of optional rules.
  Number new_policies, surrenders_capped, death_benefits, expenses;
  Number profit_sharing_reserve, participation_withheld, participation_released;
  Number interest_reserve, reference_rate, expected_penalties, capitalisation_reserve;
  Number reinsurance_premiums, reinsurance_recoveries, fire_sale_loss;
  Number scr_life, scr_mortality, scr_longevity, scr_expense, scr_catastrophe, scr_operational, mcr,
      mcr_ratio;

  Number paid_from_negative_equity;  ///< 1 once a dividend has left book equity below 0.

  // Further metrics that the year step keeps anyway.
  Number cash_values, best_estimate, risk_margin, write_ups, realised_gains, loan, loan_interest, book_profit;
  Number price_impact, lapse_benchmark;
  Number interest_loss_up, interest_loss_down, lapse_charge_up, lapse_charge_down, lapse_charge_mass;

  // Further metrics that are measured on request.
  Number asset_duration, liability_duration, unrealised_gains, lapse_rate_by_amount, cash_outflow;
  Number surrender_value_to_liquid_assets, surrender_value_to_premiums, surrenders_to_premiums;
  Number guarantee_per_policy, guarantee_per_cohort, crediting_per_cohort, remaining_term;
  Number forecast_intercept, forecast_slope, surrendered_since, surrender_return_correlation;
  Number fire_sale_cost_to_equity, fire_sale_cost_at_once;
};

/// The same for one cohort, or summed over a segment. Kept only when they are asked for.
template <class Number>
struct CohortAccounts {
  Number policies, cash_values, guarantee, best_estimate, market_liability_per_unit;
  Number opening_policies, lapse_rate, lapsed, payout, crediting_rate, stayed_cash_values;
  Number surrenders, deaths, death_benefits, expenses, maturities, premiums;
  Number market_surrender_return, book_surrender_return;
  Number if_rates_up, if_rates_down, if_more_lapses,
      if_fewer_lapses;  ///< The best estimate under each shock.
  /// A policy's cash value had it earned only its guarantee since year 0, and the net payments on that basis.
  Number guaranteed_value, guaranteed_payments;
};

}  // namespace backbook::participating
