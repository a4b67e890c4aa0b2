description: The 10-year rate jumps to almost 6% within two years and stays there.
model: participating
mode: projection
simulation:
  paths: 20
  years: 2
  seed: 2015
  sampling: random
market:
  opening_curve: inputs/market-opening_curve.csv
  rates:
    model: hull_white
    speed: 2
    volatility: 1.31%
    short_rate: -135.59%
    mean_level:
      before: 1.4224
      after: 5.75%
      steepness: 5
      midpoint: 0
    market_price_of_risk: 0
  spreads:
    FR:
      mean: 0.01%
      speed: 14.79
      volatility: 0.95%
    NL:
      mean: -0.09%
      speed: 19.5
      volatility: 1.1%
    IT:
      mean: 0.05%
      speed: 12.09
      volatility: 0.94%
    ES:
      mean: -0.07%
      speed: 11.75
      volatility: 0.97%
    AAA:
      mean: 0.47%
      speed: 0.3407
      volatility: 0.59%
    AA:
      mean: 0.46%
      speed: 0.2517
      volatility: 0.61%
    A:
      mean: 0.99%
      speed: 0.312
      volatility: 0.58%
    BBB:
      mean: 1.85%
      speed: 0.5571
      volatility: 0.68%
  indices:
    stocks_DE:
      drift: 7.784%
      volatility: 23.45%
    stocks_FR:
      drift: 5.645%
      volatility: 17.93%
    stocks_NL:
      drift: 1.298%
      volatility: 19.76%
    stocks_IT:
      drift: 2.742%
      volatility: 18.34%
    stocks_ES:
      drift: 6.973%
      volatility: 18.63%
    property_DE:
      drift: 6.624%
      volatility: 24.32%
    property_FR:
      drift: 14.6%
      volatility: 14.78%
    property_NL:
      drift: 8.272%
      volatility: 13.33%
    property_IT:
      drift: 15.07%
      volatility: 23.88%
    property_ES:
      drift: 12.49%
      volatility: 22.05%
  correlation: inputs/market-correlation.csv
  repair_correlation: false
  volatility_scale: 1
history: inputs/history.csv
assets:
  allocation:
    sovereign: 55.3%
    corporate: 34.1%
    stocks: 6.7%
    property: 3.9%
  bonds:
    sovereign:
      DE:
        weight: 90.4%
        term: 20
        duration: 9.5
        coupon_margin: 0.6%
        rating: exempt
      FR:
        weight: 2.4%
        term: 20
        duration: 9.2
        coupon_margin: 0.6%
        rating: exempt
        spread: FR
      NL:
        weight: 2.4%
        term: 20
        duration: 9.5
        coupon_margin: 0.6%
        rating: exempt
        spread: NL
      IT:
        weight: 2.4%
        term: 20
        duration: 7.3
        coupon_margin: 0.6%
        rating: exempt
        spread: IT
      ES:
        weight: 2.4%
        term: 20
        duration: 9.5
        coupon_margin: 0.6%
        rating: exempt
        spread: ES
    corporate:
      AAA:
        weight: 23.6%
        term: 10
        duration: 5.7
        coupon_margin: 0.92%
        rating: AAA
        spread: AAA
      AA:
        weight: 16.85%
        term: 10
        duration: 5.9
        coupon_margin: 0.88%
        rating: AA
        spread: AA
      A:
        weight: 33.71%
        term: 10
        duration: 5.5
        coupon_margin: 1.29%
        rating: A
        spread: A
      BBB:
        weight: 25.84%
        term: 10
        duration: 5.2
        coupon_margin: 2.04%
        rating: BBB
        spread: BBB
  stocks:
    stocks_DE: 60%
    stocks_FR: 10%
    stocks_NL: 10%
    stocks_IT: 10%
    stocks_ES: 10%
  property:
    property_DE: 60%
    property_FR: 10%
    property_NL: 10%
    property_IT: 10%
    property_ES: 10%
  ladder_shape: 4
  payout_share: 50%
  impairment:
    threshold: 90%
    method: full
  sales_order: proportional
  corridor: 0%
policies:
  past_per_year: 10000
  past_lapse_rate: 2.86%
  term: 30
  premium: 1000
  new_per_year: 10000
  demand: false
  surrender_penalty: 2.5%
  market_value_adjustment: false
  charge: 0%
  expense: 0
  expense_inflation: 0%
  sum_assured: 0
  entry_age: 35
  sex: male
crediting:
  participation: 90%
  include_write_ups: false
  include_realised_gains: false
  guarantee:
    share_of_average: 60%
    window: 10
    step: 0.5%
    minimum: 0.25%
lapse:
  model: probit
  intercept: 0.1132
  value_weight: 1.2408
  age_weight: 0.5479
valuation:
  risk_margin: 1.83%
  forecast: log_trend
  lapse_assumption: cohort
  future_premiums: false
  extrapolation:
    model: linear
    last_liquid_point: 20
    ultimate_rate: 4.2%
    ultimate_maturity: 60
  book_net_of_penalties: false
  book_equity: runs_off
  risk_neutral:
    speed: 0.05
    volatility: 0.7%
    confidence: 99.9%
solvency:
  rules: 2016
  opening_ratio: 120%
  symmetric_adjustment: 0%
  mass_lapse: instant
  operational: false
dividends:
  target_ratio: 100%
  limit_to_book_profit: true
fire_sales:
  sector_reserves: 2619e9
  price_impact_per_billion: 0.01%
  feedback: false
output:
  percentiles: [5, 50, 95]
  cohorts: false
  further_metrics: false
  surrendered_since: 0
