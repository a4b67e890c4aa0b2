description: An invented insurer of 2026 with its own model points and holdings, on a stylised curve near 3%.
model: participating
mode: projection
simulation:
  paths: 20
  years: 2
  seed: 2026
  sampling: random
market:
  opening_curve: inputs/market-opening_curve.csv
  rates:
    model: hull_white
    speed: 0.05
    volatility: 0.7%
    mean_level: curve
  spreads:
    periphery:
      mean: 0.8%
      speed: 0.3
      volatility: 0.4%
    AA:
      mean: 0.5%
      speed: 0.3
      volatility: 0.25%
    A:
      mean: 0.9%
      speed: 0.3
      volatility: 0.35%
    BBB:
      mean: 1.4%
      speed: 0.3
      volatility: 0.55%
  indices:
    equities:
      drift: 6.5%
      volatility: 17%
    private_equity:
      drift: 8%
      volatility: 22%
    real_estate:
      drift: 4.5%
      volatility: 8%
  correlation: inputs/market-correlation.csv
  repair_correlation: false
  volatility_scale: 1
history:
  yield_10y: [0.3%, 0.2%, 0%, -0.1%, -0.2%, 1.2%, 2.5%, 2.6%, 2.8%, 2.9%]
  guarantee: 1%
  participation_rate: 2.4%
assets:
  file: inputs/assets-file.csv
  valuation_date: 2026-12-31
  bonds:
    sovereign:
      core:
        term: 20
        rating: exempt
      periphery:
        term: 15
        rating: exempt
        spread: periphery
    corporate:
      AA:
        term: 10
        rating: AA
        spread: AA
      A:
        term: 10
        rating: A
        spread: A
      BBB:
        term: 8
        rating: BBB
        spread: BBB
  stocks:
    equities: 77%
    private_equity: 23%
  property:
    real_estate: 100%
  equity_type_2: private_equity
  payout_share: 50%
  impairment:
    threshold: 70%
    method: full
  sales_order: proportional
  corridor: 0%
policies:
  file: inputs/policies-file.csv
  past_lapse_rate: 3%
  term: 25
  premium: 1500
  new_per_year: 6000
  demand: false
  surrender_penalty: 2%
  market_value_adjustment: false
  charge: 6%
  expense: 60
  expense_inflation: 2%
  sum_assured: 0
  entry_age: 35
  sex: male
  segments:
    single_premium:
      lapse:
        model: acpr
        base: 4%
        alpha: -5%
        beta: -1%
        gamma: 1%
        delta: 3%
        minimum: -5%
        maximum: 30%
        benchmark:
          maturity: 10
          smoothing: 0%
      surrender_penalty: [4%, 3%, 2%, 1%, 0%]
  new_segment: pension
mortality:
  model: makeham
  a: 0.0005
  b: 0.0000075
  c: 1.125
  best_estimate: 60%
crediting:
  participation: 85%
  include_write_ups: false
  include_realised_gains: false
  guarantee:
    share_of_average: 60%
    window: 10
    step: 0.25%
    minimum: 0.25%
lapse:
  model: gdv
  base: 3%
  threshold: 2%
  factor: 20
  benchmark:
    maturity: 10
    smoothing: 0%
valuation:
  risk_margin: cost_of_capital
  forecast: average
  lapse_assumption: cohort
  future_premiums: true
  extrapolation:
    model: smith_wilson
    last_liquid_point: 20
    ultimate_rate: 3.3%
    convergence_point: 60
  book_net_of_penalties: false
  book_equity: runs_off
  risk_neutral:
    speed: 0.05
    volatility: 0.7%
    confidence: 99.9%
solvency:
  rules: 2016
  symmetric_adjustment: 0%
  mass_lapse: instant
  operational: true
  minimum_capital:
    floor: 4e6
dividends:
  target_ratio: 150%
  limit_to_book_profit: true
fire_sales:
  sector_reserves: 0
  price_impact_per_billion: 0.01%
  feedback: false
output:
  percentiles: [5, 50, 95]
  cohorts: false
  further_metrics: false
  surrendered_since: 0
