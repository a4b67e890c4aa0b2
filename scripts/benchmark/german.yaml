# Every figure is invented. companies.py writes the tables that this scenario names.
description: An invented life insurer of the German kind, with long guarantees and an annuity option.
model: participating
company: {name: Benchmark Leben, currency: EUR, target_ratio: 180%}
simulation: {years: 5, seed: 7, sampling: antithetic}

market:
  opening_curve: {file: swaps.csv, credit_adjustment: 10bp}
  rates: {model: hull_white, mean_level: curve, speed: 0.04, volatility: 0.72%}
  spreads:
    federal: {mean: 0.05%, speed: 0.25, volatility: 0.12%}
    euro_area: {mean: 0.65%, speed: 0.25, volatility: 0.38%}
    covered: {mean: 0.35%, speed: 0.25, volatility: 0.18%}
    AA: {mean: 0.55%, speed: 0.25, volatility: 0.27%}
    A: {mean: 0.85%, speed: 0.25, volatility: 0.37%}
    BBB: {mean: 1.3%, speed: 0.25, volatility: 0.52%}
  indices:
    equities: {drift: 6.8%, volatility: 18%, income_yield: 2.7%}
    private_equity: {drift: 8.5%, volatility: 23%, income_yield: 0.5%}
    infrastructure: {drift: 5.7%, volatility: 13%, income_yield: 3.8%}
    property: {drift: 4.8%, volatility: 9%, income_yield: 3.3%}
  correlation: correlation.csv

history:
  yield_10y: [0.7%, 0.9%, 0.3%, -0.1%, 0.1%, 1.8%, 2.9%, 2.7%, 2.8%, 2.9%]
  guarantee: 1%
  participation_rate: 2.4%

assets:
  file: holdings.csv
  valuation_date: 2026-12-31
  bonds:
    sovereign:
      federal: {term: 24, rating: exempt, spread: federal, default_share: 0%}
      euro_area: {term: 18, rating: exempt, spread: euro_area, default_share: 4%}
    corporate:
      covered: {term: 14, rating: AAA, kind: covered, spread: covered, default_share: 4%}
      registered: {term: 22, rating: AA, spread: AA, default_share: 12%}
      A: {term: 11, rating: A, spread: A, default_share: 16%}
      BBB: {term: 9, rating: BBB, spread: BBB, default_share: 22%}
      mortgages: {term: 16, rating: unrated, kind: mortgage, loan_to_value: 58%, repayment: annuity, spread: A, default_share: 12%}
  stocks: {equities: 50%, private_equity: 25%, infrastructure: 25%}
  property: {property: 100%}
  equity_type_2: private_equity
  equity_kinds: {infrastructure: infrastructure_project}
  impairment: {threshold: 80%}
  corridor: 1%

policies:
  file: policies.csv
  new_business: sales.csv
  premium_frequency: 12
  past_lapse_rate: 2.8%
  surrender_penalty: 1.5%
  charge: 9%
  commission: 80%
  expense: 28
  expense_inflation: 2.1%
  segments:
    endowment: {death_benefit: sum_assured_plus_bonus}
    pension: {annuity_option: {into: annuities, take_up: 30%, sensitivity: 4}}
    annuities:
      product: annuity
      mortality: {model: makeham, a: 0.0002, b: 0.000005, c: 1.112, improvement: 1.4%, best_estimate: 112%}
    unit_linked: {product: unit_linked, fund: {equities: 70%, cash: 30%}, fee: 0.7%}
    term: {product: term, charge: 14%, lapse: {model: constant, rate: 4.5%}}
    disability: {product: cash_flows, file: disability.csv}

mortality: {model: makeham, a: 0.0004, b: 0.000012, c: 1.11, best_estimate: 70%}
lapse: {model: gdv, base: 2.8%}
expenses: {overheads: 9e6, investment: 0.09%}

crediting:
  participation: 90%
  guarantee: {share_of_average: 60%, window: 10, step: 0.25%, minimum: 0.25%}
  profit_sharing_reserve: {target_rate: 2.4%, share: 75%, opening: 7%, surplus_funds: 65%}

valuation:
  risk_neutral: {speed: 0.025, volatility: 0.75%}
  extrapolation: {model: smith_wilson, last_liquid_point: 20, ultimate_rate: 3.3%}
  interest_reserve: {method: corridor, opening_reference: 1.6%}
  volatility_adjustment:
    weights: {euro_area: 22%, AA: 10%, A: 17%, BBB: 11%}
    long_term_averages: {euro_area: 0.75%, AA: 0.65%, A: 1.05%, BBB: 1.55%}

solvency:
  minimum_capital: {floor: 4e6}
  symmetric_adjustment: {index: equities, past_levels: [82, 88, 94, 100]}

tax: {rate: 31%}
debt:
  - {amount: 150e6, coupon: 4.25%, maturity: 9, tier: 2}
