description: An invented insurer with every product, swaps, tax and debt, projected market-consistently over a five-year plan.
model: participating
mode: projection
simulation:
  paths: 20
  years: 1
  seed: 2026
  sampling: antithetic
company:
  name: Example Life
  currency: EUR
  target_ratio: 160%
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
        kind: ordinary
        rating: exempt
        default_share: 0%
        repayment: bullet
      periphery:
        term: 15
        kind: ordinary
        rating: exempt
        spread: periphery
        default_share: 0%
        repayment: bullet
    corporate:
      AA:
        term: 10
        kind: ordinary
        rating: AA
        spread: AA
        default_share: 10%
        repayment: bullet
      A:
        term: 10
        kind: ordinary
        rating: A
        spread: A
        default_share: 15%
        repayment: bullet
      BBB:
        term: 8
        kind: ordinary
        rating: BBB
        spread: BBB
        default_share: 25%
        repayment: bullet
  stocks:
    equities: 77%
    private_equity: 23%
  property:
    real_estate: 100%
  equity_type_2: private_equity
  swaps: [{side: receiver, notional: 150e6, fixed_rate: 3.1%, maturity: 20, issuer: Bank B, rating: A}]
  accounting: amortised_cost
  payout_share: 50%
  impairment:
    threshold: 80%
    method: full
  sales_order: proportional
  rebalancing: by_class
  corridor: 1%
policies:
  file: inputs/policies-file.csv
  past_lapse_rate: 3%
  new_business: inputs/policies-new_business.csv
  commission: 50%
  surrender_penalty: 2%
  random_surrenders: false
  charge: 6%
  expense: 0
  expense_inflation: 2%
  sum_assured: 0
  entry_age: 35
  sex: male
  segments:
    endowment:
      product: savings
      death_benefit: sum_assured_plus_bonus
    pension:
      product: savings
      death_benefit: larger
    single_premium:
      product: savings
      death_benefit: larger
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
      charge: 4%
      commission: 3%
    annuities:
      product: annuity
      mortality:
        model: makeham
        a: 0.0003
        b: 0.000006
        c: 1.115
        best_estimate: 110%
        improvement: 1.5%
        years_since_table: 0
    term:
      product: term
      lapse:
        model: constant
        rate: 5%
      charge: 15%
    unit_linked:
      product: unit_linked
      fund:
        equities: 60%
        cash: 40%
      fee: 1.2%
      charge: 5%
    disability:
      product: cash_flows
      file: inputs/policies-segments-disability-file.csv
  market_value_adjustment: false
  demand: false
mortality:
  model: makeham
  a: 0.0005
  b: 0.0000075
  c: 1.115
  best_estimate: 75%
expenses:
  overheads: 6e6
  investment: 0.1%
crediting:
  participation: 90%
  include_write_ups: true
  include_realised_gains: true
  yield_on: assets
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
  risk_margin: 1.83%
  forecast: log_trend
  floor_participation: true
  lapse_assumption: cohort
  future_premiums: false
  extrapolation:
    model: smith_wilson
    last_liquid_point: 20
    ultimate_rate: 3.3%
    convergence_point: 60
  book_equity: runs_off
  risk_neutral:
    speed: 0.05
    volatility: 0.7%
    confidence: 99.9%
  volatility_adjustment:
    weights:
      periphery: 20%
      AA: 10%
      A: 18%
      BBB: 12%
    long_term_averages:
      periphery: 0.9%
      AA: 0.6%
      A: 1%
      BBB: 1.6%
    debt_share: 100%
  book_net_of_penalties: false
solvency:
  rules: 2016
  mass_lapse: instant
  operational: false
  minimum_capital:
    floor: 4e6
  concentration: false
  counterparty:
    margined: true
    receivables: 0
    overdue: 0
  reported:
    own_funds: 222e6
    scr: 115e6
    run_off_years: 10
  symmetric_adjustment:
    index: equities
    past_levels: [86, 92, 97, 100]
dividends:
  target_ratio: 180%
  limit_to_book_profit: true
  limit_to_book_equity: false
nested:
  method: direct
  inner_paths: 4
  fitting_paths: 4096
  opening_paths: 32
  check:
    nodes: 32
    inner_paths: 256
    tolerance: 3%
  volatility_scale: 1
  dividends: nested
debt: [{amount: 60e6, coupon: 5%, maturity: 10, tier: 2, refinance: false}]
tax:
  rate: 30%
  future_profit_tax: 0
  future_profit_tax_after_shock: 0
  losses_carried_forward: 0
fire_sales:
  sector_reserves: 0
  price_impact_per_billion: 0.01%
  feedback: false
output:
  percentiles: [5, 50, 95]
  cohorts: false
  further_metrics: false
  surrendered_since: 0
  segment_accounts: false
  study_metrics: false
