# Every figure is invented. companies.py writes the tables that this scenario names.
description: An invented life insurer of the French kind, whose contracts run for life in a euro fund and in units.
model: participating
company: {name: Benchmark Vie, currency: EUR, target_ratio: 165%}
simulation: {years: 5, seed: 7, sampling: antithetic}

market:
  opening_curve: {file: swaps.csv, credit_adjustment: 10bp}
  rates: {model: hull_white, mean_level: curve, speed: 0.04, volatility: 0.72%}
  spreads:
    euro_area: {mean: 0.65%, speed: 0.25, volatility: 0.38%}
    A: {mean: 0.85%, speed: 0.25, volatility: 0.37%}
    BBB: {mean: 1.3%, speed: 0.25, volatility: 0.52%}
  indices:
    equities: {drift: 6.8%, volatility: 18%, income_yield: 2.7%}
    private_equity: {drift: 8.5%, volatility: 23%, income_yield: 0.5%}
    property: {drift: 4.8%, volatility: 9%, income_yield: 3.3%}
  correlation: correlation.csv

history:
  yield_10y: [0.7%, 0.9%, 0.3%, -0.1%, 0.1%, 1.8%, 2.9%, 2.7%, 2.8%, 2.9%]
  guarantee: 0%
  participation_rate: 2.55%

assets:
  file: holdings.csv
  valuation_date: 2026-12-31
  bonds:
    sovereign:
      treasury: {term: 13, rating: exempt, spread: euro_area, default_share: 0%}
      agencies: {term: 11, rating: exempt, spread: euro_area, default_share: 2%}
      euro_area: {term: 9, rating: exempt, spread: euro_area, default_share: 4%}
    corporate:
      A: {term: 9, rating: A, spread: A, default_share: 16%}
      BBB: {term: 7, rating: BBB, spread: BBB, default_share: 22%}
      banks: {term: 4, rating: A, spread: A, default_share: 16%}
  stocks: {equities: 80%, private_equity: 20%}
  property: {property: 100%}
  equity_type_2: private_equity
  impairment: {threshold: 80%}
  corridor: 1%

policies:
  file: policies.csv
  new_business: sales.csv
  past_lapse_rate: 4.2%
  charge: 1.2%
  commission: 0.9%
  expense_inflation: 2.1%
  segments:
    retail: {}
    private_banking: {}
    unit_linked: {product: unit_linked, fund: {equities: 50%, property: 12%, cash: 38%}, fee: 0.7%}

mortality: {model: makeham, a: 0.0004, b: 0.000012, c: 1.11, best_estimate: 85%}
# Lapses peak once a contract has had its eight years, when its gains are taxed less.
lapse:
  model: acpr
  base: [1.8%, 2.2%, 2.6%, 3%, 3.2%, 3.2%, 3.2%, 3.2%, 7.5%, 4.2%]
  benchmark: {bond_class: treasury, smoothing: 40%}
expenses: {overheads: 14e6, investment: 0.07%}

crediting:
  participation: 85%
  guarantee: {share_of_average: 0%, minimum: 0%}
  profit_sharing_reserve: {target_rate: 2.55%, share: 100%, opening: 4.4%, years: 8, surplus_funds: 70%}
  capitalisation_reserve: {opening: 1.4%}

valuation:
  risk_neutral: {speed: 0.025, volatility: 0.75%}
  extrapolation: {model: smith_wilson, last_liquid_point: 20, ultimate_rate: 3.3%}
  volatility_adjustment:
    weights: {euro_area: 30%, A: 20%, BBB: 13%}
    long_term_averages: {euro_area: 0.75%, A: 1.05%, BBB: 1.55%}

solvency:
  minimum_capital: {floor: 4e6}
  symmetric_adjustment: {index: equities, past_levels: [82, 88, 94, 100]}

tax: {rate: 26%}
debt:
  - {amount: 350e6, coupon: 4.25%, maturity: 9, tier: 2}
