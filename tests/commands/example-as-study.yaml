extends: example-company
description: The invented insurer under the studies' conventions.
simulation: {years: 10, sampling: random}
market:
  indices:
    equities: {income_yield: null}
    private_equity: {income_yield: null}
    real_estate: {income_yield: null}
assets:
  bonds:
    sovereign: {periphery: {default_share: null}}
    corporate: {AA: {default_share: null}, A: {default_share: null}, BBB: {default_share: null}}
valuation: {method: shortcut, risk_margin: cost_of_capital, forecast: average, future_premiums: true}
solvency: {rules: 2016, operational: true}
tax: null
