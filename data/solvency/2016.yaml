# The Solvency II standard formula. Articles are those of Delegated Regulation (EU) 2015/35, as amended.
# A scenario changes any of these under solvency.overrides.
# A dagger (†) marks figures that were read in outside implementations or summaries, and not in the law. A star (*) marks
# those that no source confirmed.
interest:  # Art. 166-167. [maturity, value], linear between points and flat outside.
  up: [
    [1, 70%], [2, 70%], [3, 64%], [4, 59%], [5, 55%], [6, 52%], [7, 49%],
    [8, 47%], [9, 44%], [10, 42%], [11, 39%], [12, 37%], [13, 35%], [14, 34%],
    [15, 33%], [16, 31%], [17, 30%], [18, 29%], [19, 27%], [20, 26%], [90, 20%]]
  down: [
    [1, 75%], [2, 65%], [3, 56%], [4, 50%], [5, 46%], [6, 42%], [7, 39%],
    [8, 36%], [9, 33%], [10, 31%], [11, 30%], [12, 29%], [13, 28%], [14, 28%],
    [15, 27%], [16, 28%], [17, 28%], [18, 28%], [19, 29%], [20, 29%], [90, 20%]]
  least_rise: 1%
spread:  # Art. 176. For durations of 0-5, 5-10, 10-15, 15-20 and over 20 years.
  AAA: {start: [0%, 4.5%, 7%, 9.5%, 12%], per_year: [0.9%, 0.5%, 0.5%, 0.5%, 0.5%]}
  AA: {start: [0%, 5.5%, 8.5%, 11%, 13.5%], per_year: [1.1%, 0.6%, 0.5%, 0.5%, 0.5%]}
  A: {start: [0%, 7%, 10.5%, 13%, 15.5%], per_year: [1.4%, 0.7%, 0.5%, 0.5%, 0.5%]}
  BBB: {start: [0%, 12.5%, 20%, 25%, 30%], per_year: [2.5%, 1.5%, 1%, 1%, 0.5%]}
  BB: {start: [0%, 22.5%, 35%, 44%, 46.6%], per_year: [4.5%, 2.5%, 1.8%, 0.5%, 0.5%]}
  B: {start: [0%, 37.5%, 58.5%, 61%, 63.5%], per_year: [7.5%, 4.2%, 0.5%, 0.5%, 0.5%]}
  unrated: {start: [0%, 15%, 23.5%, 29.5%, 35.5%], per_year: [3%, 1.7%, 1.2%, 1.2%, 0.5%]}
spread_by_kind:  # Art. 180. A rating that a kind does not list takes the row above.
  covered:
    AAA: {start: [0%, 3.5%, 6%, 8.5%, 11%], per_year: [0.7%, 0.5%, 0.5%, 0.5%, 0.5%]}
    AA: {start: [0%, 4.5%, 7%, 9.5%, 12%], per_year: [0.9%, 0.5%, 0.5%, 0.5%, 0.5%]}
  non_eea_state:
    AAA: {start: [0%, 0%, 0%, 0%, 0%], per_year: [0%, 0%, 0%, 0%, 0%]}
    AA: {start: [0%, 0%, 0%, 0%, 0%], per_year: [0%, 0%, 0%, 0%, 0%]}
    A: {start: [0%, 5.5%, 8.4%, 10.9%, 13.4%], per_year: [1.1%, 0.6%, 0.5%, 0.5%, 0.5%]}
    BBB: {start: [0%, 7%, 10.5%, 13%, 15.5%], per_year: [1.4%, 0.7%, 0.5%, 0.5%, 0.5%]}
    BB: {start: [0%, 12.5%, 20%, 25%, 30%], per_year: [2.5%, 1.5%, 1%, 1%, 0.5%]}
    B: {start: [0%, 22.5%, 35%, 44%, 46.5%], per_year: [4.5%, 2.5%, 1.8%, 0.5%, 0.5%]}
  infrastructure_project:
    AAA: {start: [0%, 3.2%, 5%, 6.8%, 8.6%], per_year: [0.64%, 0.36%, 0.36%, 0.36%, 0.36%]}
    AA: {start: [0%, 3.9%, 6.05%, 7.85%, 9.65%], per_year: [0.78%, 0.43%, 0.36%, 0.36%, 0.36%]}
    A: {start: [0%, 5%, 7.5%, 9.3%, 11.1%], per_year: [1%, 0.5%, 0.36%, 0.36%, 0.36%]}
    BBB: {start: [0%, 8.35%, 13.35%, 16.7%, 20.05%], per_year: [1.67%, 1%, 0.67%, 0.67%, 0.36%]}
    unrated: {start: [0%, 8.35%, 13.35%, 16.7%, 20.05%], per_year: [1.67%, 1%, 0.67%, 0.67%, 0.36%]}
  infrastructure_company:
    AAA: {start: [0%, 3.38%, 5.25%, 7.13%, 9%], per_year: [0.68%, 0.38%, 0.38%, 0.38%, 0.38%]}
    AA: {start: [0%, 4.13%, 6.38%, 8.25%, 10.13%], per_year: [0.83%, 0.45%, 0.38%, 0.38%, 0.38%]}
    A: {start: [0%, 5.25%, 7.88%, 9.75%, 11.63%], per_year: [1.05%, 0.53%, 0.38%, 0.38%, 0.38%]}
    BBB: {start: [0%, 9.38%, 15%, 18.75%, 22.5%], per_year: [1.88%, 1.13%, 0.75%, 0.75%, 0.38%]}
    unrated: {start: [0%, 9.38%, 15%, 18.75%, 22.5%], per_year: [1.88%, 1.13%, 0.75%, 0.75%, 0.38%]}
equity_kinds:  # Art. 169-171a. Each falls by `fall` + `adjustment` times the symmetric adjustment.
  long_term: {fall: 22%, adjustment: 0%}  # †
  strategic: {fall: 22%, adjustment: 0%}
  infrastructure_project: {fall: 30%, adjustment: 77%}
  infrastructure_company: {fall: 36%, adjustment: 92%}
concentration:  # Art. 182-187, by credit quality step from 0 to 6.
  threshold: [3%, 3%, 3%, 1.5%, 1.5%, 1.5%, 1.5%]
  factor: [12%, 12%, 21%, 27%, 73%, 73%, 73%]
  factor_of_non_eea_states: [0%, 0%, 12%, 21%, 27%, 73%, 73%]
  covered_threshold: 15%
  covered_factor: 12%
  building_threshold: 10%
  building_factor: 12%
counterparty:  # Art. 189-202.
  probability: [0.002%, 0.01%, 0.05%, 0.24%, 1.2%, 4.2%, 4.2%]
  probability_of_unrated_banks: 0.5%
  derivative_loss: 90%  # †
  margined_mitigation: 50%  # † and *
  home_value: 75%  # Our choice for the risk-adjusted value of Art. 198.
  home_recovery: 80%
  least_mortgage_loss: 0%
  type_2: 15%
  overdue: 90%
  types: 0.75
volatility_adjustment:  # Art. 77d of the Directive, and Art. 49-51.
  application: 65%
  state_correction: 30%  # †
  other_correction: 35%  # †
  country_multiple: 2
  country_trigger: 0.85%  # †
shocks:  # Art. 168-174, 188 and 137-143.
  equity_type_1: 39%
  equity_type_2: 49%
  symmetric_adjustment_limit: 10%
  symmetric_adjustment_margin: 8%
  property: 25%
  currency: 25%  # A currency pegged to the euro may take less: 0.39% for the Danish krone.
  mortality: 15%
  longevity: 20%
  catastrophe: 0.15%
  expense: 10%
  expense_inflation: 1%
  lapse_up: 50%
  lapse_down: 50%
  lapse_down_limit: 20%
  mass_lapse: 40%
correlations:  # Art. 164, 168 and 136, and Annex IV of the Directive. Pairs that are not listed have none.
  equity_types: 0.75
  equity_property: 0.75
  equity_spread: 0.75
  property_spread: 0.5
  interest_down_equity: 0.5
  interest_down_property: 0.5
  interest_down_spread: 0.5
  currency_interest: 0.25
  currency_equity: 0.25
  currency_property: 0.25
  currency_spread: 0.25
  mortality_longevity: -0.25
  mortality_expense: 0.25
  mortality_catastrophe: 0.25
  longevity_expense: 0.25
  longevity_lapse: 0.25
  expense_lapse: 0.5
  expense_catastrophe: 0.25
  lapse_catastrophe: 0.25
  disability_mortality: 0.25
  disability_catastrophe: 0.25
  disability_expense: 0.5
  revision_longevity: 0.25
  revision_expense: 0.5
  market_life: 0.25
  market_default: 0.25
  default_life: 0.25
operational:  # Art. 204.
  limit: 30%
  premiums: 4%
  premium_growth: 20%
  best_estimate: 0.45%
  unit_linked_expenses: 25%
minimum_capital:  # Art. 248-251.
  guaranteed: 3.7%
  discretionary: 5.2%
  unit_linked: 0.7%
  other: 2.1%
  capital_at_risk: 0.07%
  least: 25%
  most: 45%
tiers:  # Art. 82.
  restricted_tier_1: 20%
  tiers_2_and_3: 50%
  tier_3: 15%
  tier_2_for_mcr: 20%
risk_margin:  # Art. 37-39.
  cost_of_capital: 6%
  decay: 100%
  least_weight: 100%
