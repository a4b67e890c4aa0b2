# The Solvency II standard formula. Articles are those of Delegated Regulation (EU) 2015/35, as amended.
# A scenario changes any of these under solvency.overrides.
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
shocks:  # Art. 168-174 and 137-143.
  equity_type_1: 39%
  equity_type_2: 49%
  symmetric_adjustment_limit: 10%
  property: 25%
  mortality: 15%
  longevity: 20%
  catastrophe: 0.15%
  expense: 10%
  expense_inflation: 1%
  lapse_up: 50%
  lapse_down: 50%
  lapse_down_limit: 20%
  mass_lapse: 40%
correlations:  # Art. 164, 168 and 136. Pairs that are not listed have none.
  equity_types: 0.75
  equity_property: 0.75
  equity_spread: 0.75
  property_spread: 0.5
  interest_down_equity: 0.5
  interest_down_property: 0.5
  interest_down_spread: 0.5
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
