# The conventions of the published studies. In a study these values replace the defaults, and stand for the facts
# that a company must state. `*` is every name, and the keys of a lapse law stand under its name.
market:
  indices: {"*": {income_yield: 0%}}
assets:
  accounting: lower_of_cost
  gains_in_profit: false
  bonds: {"*": {"*": {default_share: 0%}}}
mortality: none
expenses: {fixed_share: 0%}
crediting: {include_write_ups: false, include_realised_gains: false, yield_on: liabilities}
lapse: &lapse
  model: constant
  constant: {rate: 2.86%}
  gdv: {base: 3%}
  acpr: {base: 3%}
  piecewise_linear: {base: 5%}
  contagion: {base: 3%}
policies:
  timing: year_end
  expense: 0
  expense_inflation: 0%
  entry_age: 35
  sex: male
  segments: {"*": {lapse: *lapse}}
valuation:
  method: shortcut
  extrapolation: {model: none}
  interest_reserve: {covers: cash_values}
  risk_neutral: {speed: 0.05, volatility: 0.7%}
solvency: {rules: 2016, symmetric_adjustment: 0%, concentration: false, counterparty: none, paid_up: false}
tax: none
dividends: {target_ratio: 100%, limit_to_book_equity: false, cancel_in_breach: false}
checked: [curve_terms, adjusted_curve, extrapolated_rates, unextrapolated_shocks, index_volatility]
