# Every figure here and in the tables is invented. Start your own from it: backbook init example-company DIR
description: An invented insurer of 2026 with its own model points and holdings, on a stylised curve near 3%.
model: participating

simulation: {paths: 2000, years: 5, seed: 2026, sampling: antithetic}

market:
  opening_curve: ../data/example-company/curve.csv
  rates: {model: hull_white, mean_level: curve, speed: 0.05, volatility: 0.7%}
  spreads:
    periphery: {mean: 0.8%, speed: 0.3, volatility: 0.4%}
    AA: {mean: 0.5%, speed: 0.3, volatility: 0.25%}
    A: {mean: 0.9%, speed: 0.3, volatility: 0.35%}
    BBB: {mean: 1.4%, speed: 0.3, volatility: 0.55%}
  indices:
    equities: {drift: 6.5%, volatility: 17%, income_yield: 2.5%}
    private_equity: {drift: 8%, volatility: 22%, income_yield: 2%}
    real_estate: {drift: 4.5%, volatility: 8%, income_yield: 3.5%}
  correlation: ../data/example-company/correlation.csv

history:
  yield_10y: [0.3%, 0.2%, 0%, -0.1%, -0.2%, 1.2%, 2.5%, 2.6%, 2.8%, 2.9%]
  guarantee: 1%
  participation_rate: 2.4%

assets:
  file: ../data/example-company/holdings.csv
  valuation_date: 2026-12-31
  bonds:
    sovereign:
      core: {term: 20, rating: exempt}
      periphery: {term: 15, rating: exempt, spread: periphery, default_share: 5%}
    corporate:
      AA: {term: 10, rating: AA, spread: AA, default_share: 10%}
      A: {term: 10, rating: A, spread: A, default_share: 15%}
      BBB: {term: 8, rating: BBB, spread: BBB, default_share: 25%}
  stocks: {equities: 77%, private_equity: 23%}
  property: {real_estate: 100%}
  equity_type_2: private_equity
  impairment: {threshold: 70%}

policies:
  file: ../data/example-company/policies.csv
  term: 25
  premium: 1500
  new_per_year: 6000
  entry_age: 35
  premium_frequency: 12
  past_lapse_rate: 3%
  surrender_penalty: 2%
  charge: 6%
  expense: 60
  expense_inflation: 2%
  new_segment: pension
  segments:
    endowment: {}
    pension: {}
    single_premium:
      lapse: {model: acpr, base: 4%}
      surrender_penalty: [4%, 3%, 2%, 1%, 0%]

mortality: {model: makeham, a: 0.0005, b: 0.0000075, c: 1.125, best_estimate: 60%}

crediting:
  participation: 85%
  guarantee: {share_of_average: 60%, window: 10, step: 0.25%, minimum: 0.25%}

lapse: {model: gdv, base: 3%}

valuation:
  risk_neutral: {speed: 0.05, volatility: 0.7%}
  extrapolation: {model: by_rules, last_liquid_point: 20, ultimate_rate: 3.3%}

solvency:
  minimum_capital: {floor: 4e6}
  symmetric_adjustment: 0%

tax: {rate: 30%}
dividends: {target_ratio: 150%}
