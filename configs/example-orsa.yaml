# Every figure here and in the tables is invented. Start your own from it: backbook init example-orsa DIR
description: An invented insurer with every product, swaps, tax and debt, projected market-consistently over a five-year plan.
model: participating
company: {name: Example Life, currency: EUR, target_ratio: 160%}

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
  file: ../data/example-orsa/holdings.csv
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
  impairment: {threshold: 80%}
  corridor: 1%
  swaps:
    - {side: receiver, notional: 150e6, fixed_rate: 3.1%, maturity: 20, issuer: Bank B, rating: A}

policies:
  file: ../data/example-orsa/policies.csv
  new_business: ../data/example-orsa/sales.csv
  premium_frequency: 12
  past_lapse_rate: 3%
  surrender_penalty: 2%
  charge: 6%
  commission: 50%
  expense_inflation: 2%
  segments:
    endowment: {death_benefit: sum_assured_plus_bonus}
    pension: {}
    single_premium:
      lapse: {model: acpr, base: 4%}
      surrender_penalty: [4%, 3%, 2%, 1%, 0%]
      charge: 4%
      commission: 3%
    annuities:
      product: annuity
      mortality: {model: makeham, a: 0.0003, b: 0.000006, c: 1.115, best_estimate: 110%, improvement: 1.5%}
    term: {product: term, charge: 15%, lapse: {model: constant, rate: 5%}}
    unit_linked: {product: unit_linked, fund: {equities: 60%, cash: 40%}, fee: 1.2%, charge: 5%}
    disability: {product: cash_flows, file: ../data/example-orsa/disability.csv}

mortality: {model: makeham, a: 0.0005, b: 0.0000075, c: 1.115, best_estimate: 75%}
expenses: {overheads: 6e6, fixed_share: 50%, investment: 0.1%}

crediting:
  participation: 90%
  guarantee: {share_of_average: 60%, window: 10, step: 0.25%, minimum: 0.25%}

lapse: {model: gdv, base: 3%}

valuation:
  risk_neutral: {speed: 0.05, volatility: 0.7%}
  extrapolation: {model: by_rules, last_liquid_point: 20, ultimate_rate: 3.3%}
  volatility_adjustment:
    weights: {periphery: 20%, AA: 10%, A: 18%, BBB: 12%}
    long_term_averages: {periphery: 0.9%, AA: 0.6%, A: 1%, BBB: 1.6%}

solvency:
  minimum_capital: {floor: 4e6}
  symmetric_adjustment: {index: equities, past_levels: [86, 92, 97, 100]}

tax: {rate: 30%}
debt:
  - {amount: 60e6, coupon: 5%, maturity: 10, tier: 2}

dividends: {target_ratio: 180%}
